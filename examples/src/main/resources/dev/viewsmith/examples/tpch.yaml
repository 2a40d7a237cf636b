# TPC-H's line items as a snowflake. Nations and regions are joined twice, under two names.
name: lineitem
fact: lineitem.parquet
workload: queries.sql
joins:
  orders: {table: orders.parquet, keys: {l_orderkey: o_orderkey}}
  part: {table: part.parquet, keys: {l_partkey: p_partkey}}
  customer: {table: customer.parquet, keys: {orders.o_custkey: c_custkey}}
  c_nation: {table: nation.parquet, keys: {customer.c_nationkey: n_nationkey}}
  c_region: {table: region.parquet, keys: {c_nation.n_regionkey: r_regionkey}}
  supplier: {table: supplier.parquet, keys: {l_suppkey: s_suppkey}}
  s_nation: {table: nation.parquet, keys: {supplier.s_nationkey: n_nationkey}}
  s_region: {table: region.parquet, keys: {s_nation.n_regionkey: r_regionkey}}
dimensions:
  ship: {time: l_shipdate, grains: [day, month, quarter, year]}
  part:
    - [p_brand, p_mfgr]
  customer:
    - {name: customer_nation, sql: c_nation.n_name}
    - {name: customer_region, sql: c_region.r_name}
  supplier:
    - {name: supplier_nation, sql: s_nation.n_name}
    - {name: supplier_region, sql: s_region.r_name}
  segment: [c_mktsegment]
  priority: [o_orderpriority]
  mode: [l_shipmode]
  return_flag: [l_returnflag]
  status: [l_linestatus]
measures:
  quantity: sum(l_quantity)
  revenue: sum(l_extendedprice * (1 - l_discount))
