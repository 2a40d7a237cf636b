# FoodMart's sales in 1997. The data is Pentaho's and Julian Hyde's, under Apache-2.0.
name: sales
fact: sales_fact_1997.parquet
joins:
  time_by_day: {table: time_by_day.parquet, keys: {time_id: time_id}}
  product: {table: product.parquet, keys: {product_id: product_id}}
  product_class: {table: product_class.parquet, keys: {product.product_class_id: product_class_id}}
  store: {table: store.parquet, keys: {store_id: store_id}}
  customer: {table: customer.parquet, keys: {customer_id: customer_id}}
  promotion: {table: promotion.parquet, keys: {promotion_id: promotion_id}}
dimensions:
  time:
    - [time_id, month_of_year, quarter, the_year]
    - [time_id, week_of_year, the_year]
  product: [product_name, brand_name, product_subcategory, product_category, product_department, product_family]
  store: [store_name, store_city, store_state, store_country]
  customer: [customer_id, city, state_province, country]
  gender: [gender]
  marital_status: [marital_status]
  media: [media_type]
measures:
  units: sum(unit_sales)
  sales: sum(store_sales)
  cost: sum(store_cost)
