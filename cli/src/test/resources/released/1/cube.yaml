version: 1
name: shop
fact: {table: sales.csv, separator: ";", decimal: ",", columns: {sold: DD.MM.YYYY}}
joins:
  stores: {table: stores.csv, keys: {store: id}}
dimensions:
  store: [store, stores.city]
  size: [{name: band, sql: "floor(price / 10)"}]
  sold: {time: sold, grains: [month, year]}
measures:
  revenue: sum(qty * price)
  mean_price: avg(price)
