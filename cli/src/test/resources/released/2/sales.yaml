name: sales
fact: sales.csv
joins: {stores: {table: stores.csv, keys: {store: store}}}
workload: queries.sql
dimensions:
  store: [store, stores.city]
  channel: [channel]
measures: {total: sum(amount)}
