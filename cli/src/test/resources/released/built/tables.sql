-- The CSV files, with the types that plan.json records. FOLDER stands for this folder.

CREATE TABLE sales AS FROM read_csv('FOLDER/sales.csv', header = true, columns = {
  'store': 'BIGINT', 'product': 'BIGINT', 'sold': 'DATE', 'qty': 'BIGINT', 'price': 'DOUBLE',
  'discount': 'BIGINT', 'channel': 'VARCHAR'});

CREATE TABLE stores AS FROM read_csv('FOLDER/stores.csv', header = true, quote = '"', columns = {
  'id': 'BIGINT', 'city': 'VARCHAR', 'country': 'VARCHAR'});

CREATE TABLE products AS FROM read_csv('FOLDER/products.csv', header = true, columns = {
  'id': 'BIGINT', 'brand': 'VARCHAR'});
