select city, sum(qty * price) from sales left join stores on store = id group by city order by city;
select date_trunc('month', sold) as m, store, sum(qty * price) from sales group by 1, 2 order by 1, 2;
