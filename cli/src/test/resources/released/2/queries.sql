with sold as (select city, sum(amount) as sold from sales join stores using (store) group by city),
  back as (select city, sum(amount) as back from refunds join stores using (store) group by city)
select city, sold - back as net from sold join back using (city) order by city;
select channel, count(*) from sales group by channel;
select reason, sum(amount) from refunds group by reason;
select day, count(*) from refunds group by day;
