-- A dashboard over TPC-H: its tiles, and the drill-downs that people open from them.
select l_returnflag, l_linestatus, sum(l_quantity) as quantity, sum(l_extendedprice) as base_price,
       sum(l_extendedprice * (1 - l_discount)) as revenue, avg(l_discount) as mean_discount, count(*) as lines
from lineitem where l_shipdate <= date '1998-09-02' group by 1, 2 order by 1, 2;

select date_trunc('month', l_shipdate) as month, sum(l_extendedprice * (1 - l_discount)) as revenue
from lineitem group by 1 order by 1;

select l_shipdate, count(*) as lines from lineitem
where l_shipdate >= date '1998-06-01' and l_shipdate < date '1998-07-01' group by 1 order by 1;

select extract(year from l_shipdate) as year, l_shipmode, sum(l_quantity) as quantity
from lineitem group by 1, 2 order by 1, 2;

select r_name, extract(year from l_shipdate) as year, sum(l_extendedprice * (1 - l_discount)) as revenue
from lineitem join orders on l_orderkey = o_orderkey join customer on o_custkey = c_custkey
  join nation on c_nationkey = n_nationkey join region on n_regionkey = r_regionkey
group by 1, 2 order by 1, 2;

select n_name, sum(l_extendedprice * (1 - l_discount)) as revenue
from lineitem, orders, customer, nation, region
where l_orderkey = o_orderkey and o_custkey = c_custkey and c_nationkey = n_nationkey and n_regionkey = r_regionkey
  and r_name = 'ASIA' and l_shipdate >= date '1994-01-01' and l_shipdate < date '1995-01-01'
group by n_name order by revenue desc;

select s.n_name as supplier_nation, c.n_name as customer_nation, extract(year from l_shipdate) as year,
       sum(l_extendedprice * (1 - l_discount)) as revenue
from lineitem join supplier on l_suppkey = s_suppkey join nation s on s_nationkey = s.n_nationkey
  join orders on l_orderkey = o_orderkey join customer on o_custkey = c_custkey join nation c on c_nationkey = c.n_nationkey
where s.n_name in ('FRANCE', 'GERMANY') and c.n_name in ('FRANCE', 'GERMANY')
  and l_shipdate between date '1995-01-01' and date '1996-12-31'
group by 1, 2, 3 order by 1, 2, 3;

select c_mktsegment, date_trunc('quarter', l_shipdate) as quarter, sum(l_extendedprice * (1 - l_discount)) as revenue
from lineitem join orders on l_orderkey = o_orderkey join customer on o_custkey = c_custkey
group by 1, 2 order by 1, 2;

select l_shipmode, sum(case when o_orderpriority in ('1-URGENT', '2-HIGH') then 1 else 0 end) as urgent, count(*) as lines
from lineitem join orders on l_orderkey = o_orderkey
where l_shipdate >= date '1997-01-01' and l_shipdate < date '1998-01-01' group by 1 order by 1;

select p_brand, sum(l_extendedprice * (1 - l_discount)) as revenue, avg(l_quantity) as mean_quantity
from lineitem join part on l_partkey = p_partkey
where l_shipdate >= date '1997-10-01' and l_shipdate < date '1998-01-01' group by 1 order by revenue desc limit 10;

select p_mfgr, n_name, sum(l_quantity) as quantity
from lineitem join part on l_partkey = p_partkey join supplier on l_suppkey = s_suppkey join nation on s_nationkey = n_nationkey
group by rollup (p_mfgr, n_name);

select c_mktsegment, 100.0 * count(*) filter (where l_returnflag = 'R') / count(*) as returned_percent
from lineitem join orders on l_orderkey = o_orderkey join customer on o_custkey = c_custkey group by 1 order by 2 desc;
