version: 1
name: shop
fact: sales.csv
joins:
  stores: {table: stores.csv, keys: {store: id}}
  products: {table: products.csv, keys: {product: id}}
dimensions:
  store: [store, stores.city, stores.country]
  product: [product, products.brand]
  channel: [channel]
  size: [{name: band, sql: "floor(price / 10)"}]
  sold: {time: sold, grains: [day, month, quarter, year]}
measures:
  revenue: sum(qty * price)
  mean_price: avg(price)
