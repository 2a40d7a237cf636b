CREATE MACRO share(row, salt) AS hash(row * 64 + salt) % 1000000 / 1e6;
CREATE TABLE products AS
SELECT i::INTEGER AS id, 'Product ' || i AS title,
  ['Garden', 'Kitchen', 'Office', 'Sports', 'Tools', 'Toys'][1 + i % 6] AS category,
  'Vendor ' || (1 + i % 23) AS vendor, (4 + 90 * share(i, 1))::DECIMAL(8, 2) AS price
FROM range(1, 201) AS t(i);
CREATE TABLE people AS
SELECT i::INTEGER AS id, 'City ' || i % 600 AS city, 'State ' || i % 30 AS state,
  ['ad', 'friend', 'search'][1 + floor(3 * share(i, 2))::INTEGER] AS source
FROM range(1, 20001) AS t(i);
CREATE TABLE orders AS
SELECT i AS id, (1 + floor(20000 * share(i, 3) ^ 2))::INTEGER AS person_id,
  (1 + floor(200 * share(i, 4) ^ 2))::INTEGER AS product_id,
  TIMESTAMP '2023-01-01' + to_seconds(i * 94694400 // ({rows} + 1)) AS created_at,
  ['web', 'app', 'phone'][1 + floor(3 * share(i, 5) ^ 2)::INTEGER] AS channel,
  ['done', 'open', 'void'][1 + floor(3 * share(i, 6) ^ 4)::INTEGER] AS status,
  (1 + floor(6 * share(i, 7) ^ 2))::INTEGER AS quantity,
  (4 + 300 * share(i, 8) ^ 3)::DECIMAL(10, 2) AS total
FROM range(1, {rows} + 1) AS t(i);
CREATE TABLE refunds AS
SELECT id AS order_id, product_id, created_at::DATE + 9 AS refunded_on,
  ['broken', 'late', 'unwanted'][1 + id % 3] AS reason, total AS amount
FROM orders WHERE id % 5 = 0;
DROP MACRO share;
