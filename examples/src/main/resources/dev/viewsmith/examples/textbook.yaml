# The eight views of Harinarayan, Rajaraman and Ullman (1996). At scale 1 the sizes are theirs.
name: sales
fact: lineitem.parquet
joins:
  orders: {table: orders.parquet, keys: {l_orderkey: o_orderkey}}
dimensions:
  part: [{name: part, sql: l_partkey}]
  supplier: [{name: supplier, sql: l_suppkey}]
  customer: [{name: customer, sql: o_custkey}]
measures:
  sales: sum(l_extendedprice)
