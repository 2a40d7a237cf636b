name: refunds
fact: refunds.csv
joins: {stores: {table: stores.csv, keys: {store: store}}}
workload: queries.sql
dimensions:
  store: [store, stores.city]
  reason: [reason]
measures: {total: sum(amount)}
