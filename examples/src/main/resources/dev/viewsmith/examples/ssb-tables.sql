-- The Star Schema Benchmark's tables (O'Neil, O'Neil and Chen), with the columns that its queries could use.
create macro draw(row, column_number, choices) as (hash(row * 64 + column_number) % choices)::int;
create macro place(row) as {
  'city': 'CITY' || lpad(row::text, 3, '0'), 'nation': 'NATION' || lpad((row // 10)::text, 2, '0'), 'region': 'REGION' || row // 50};
create table customer as
  select i::int as c_custkey, 'Customer#' || i as c_name, p.city as c_city, p.nation as c_nation, p.region as c_region,
         'SEGMENT' || draw(i, 2, 5) as c_mktsegment
  from (select i, place(draw(i, 1, 250)) as p from range(1, {customers} + 1) t(i));
create table supplier as
  select i::int as s_suppkey, 'Supplier#' || i as s_name, p.city as s_city, p.nation as s_nation, p.region as s_region
  from (select i, place(draw(i, 3, 250)) as p from range(1, {suppliers} + 1) t(i));
create table part as
  select i::int as p_partkey, 'MFGR#' || (1 + b // 200) as p_mfgr, p_mfgr || (1 + b // 40 % 5) as p_category,
         p_category || (10 + b % 40) as p_brand1, 1 + draw(i, 5, 50) as p_size
  from (select i, draw(i, 4, 1000) as b from range(1, {parts} + 1) t(i));
create table dates as
  select strftime(d, '%Y%m%d')::int as d_datekey, year(d)::int as d_year, strftime(d, '%Y%m')::int as d_yearmonthnum,
         strftime(d, '%b%Y') as d_yearmonth, (1 + dayofyear(d) // 7)::int as d_weeknuminyear, dayname(d) as d_dayofweek
  from (select date '1992-01-01' + i::int as d from range(2557) t(i));
create table lineorder as
  select i // 4 as lo_orderkey, (1 + i % 4)::int as lo_linenumber, 1 + draw(i // 4, 6, {customers}) as lo_custkey,
         1 + draw(i, 7, {parts}) as lo_partkey, 1 + draw(i, 8, {suppliers}) as lo_suppkey,
         strftime(date '1992-01-01' + draw(i // 4, 9, 2406), '%Y%m%d')::int as lo_orderdate,
         1 + draw(i, 10, 50) as lo_quantity, lo_quantity * (90000 + lo_partkey % 20001) as lo_extendedprice,
         draw(i, 11, 11) as lo_discount, lo_extendedprice * (100 - lo_discount) // 100 as lo_revenue,
         (90000 + lo_partkey % 20001) * 6 // 10 as lo_supplycost, draw(i, 12, 9) as lo_tax, 'MODE' || draw(i, 13, 7) as lo_shipmode
  from range({lineorders}) t(i);
drop macro place;
drop macro draw;
