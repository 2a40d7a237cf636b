# FoodMart's sales in 1997, with the queries that Mondrian's tests put to them.
# Both are Pentaho's and Julian Hyde's, under Apache-2.0.
name: sales
fact: sales_fact_1997.parquet
workload: queries.sql
joins:
  time_by_day: {table: time_by_day.parquet, keys: {time_id: time_id}}
  product: {table: product.parquet, keys: {product_id: product_id}}
  product_class: {table: product_class.parquet, keys: {product.product_class_id: product_class_id}}
  store: {table: store.parquet, keys: {store_id: store_id}}
  customer: {table: customer.parquet, keys: {customer_id: customer_id}}
  promotion: {table: promotion.parquet, keys: {promotion_id: promotion_id}}
dimensions:
  time:
    - [time_id, {name: month, sql: month_of_year}, quarter, {name: year, sql: the_year}]
    - [time_id, {name: week, sql: week_of_year}, year]
  product:
    - {name: product, sql: product_name}
    - {name: brand, sql: brand_name}
    - {name: subcategory, sql: product_subcategory}
    - {name: category, sql: product_category}
    - {name: department, sql: product_department}
    - {name: family, sql: product_family}
  store: [{name: store, sql: store_name}, store_city, store_state, store_country]
  store_type: [store_type]
  customer: [customer_id, city, {name: state, sql: state_province}, country]
  gender: [gender]
  marital: [{name: marital, sql: marital_status}]
  education: [education]
  income: [{name: income, sql: yearly_income}]
  promotion: [{name: promotion, sql: promotion_name}]
  media: [{name: media, sql: media_type}]
measures:
  units: sum(unit_sales)
  sales: sum(store_sales)
  cost: sum(store_cost)
