-- What a web shop's dashboards ask. The data is made up.
SELECT date_trunc('month', created_at) AS month, sum(total) FROM orders GROUP BY 1 ORDER BY 1;
SELECT date_trunc('month', created_at) AS month, channel, count(*) FROM orders WHERE status = 'done' GROUP BY 1, 2 ORDER BY 1, 2;
SELECT date_trunc('month', created_at) AS month, channel, count(*) FROM orders WHERE status = 'void' GROUP BY 1, 2 ORDER BY 1, 2;
SELECT created_at::date AS day, avg(total) FROM orders WHERE created_at >= '2025-03-10' AND created_at < '2025-09-20' GROUP BY 1 ORDER BY 1;
SELECT created_at::date AS day, avg(total) FROM orders WHERE created_at >= '2024-11-04' AND created_at < '2025-02-03' GROUP BY 1 ORDER BY 1;
SELECT sum(total) FROM orders WHERE created_at BETWEEN '2024-02-11 09:30:00' AND '2025-08-02 17:00:00';
SELECT p.category, sum(o.quantity) FROM orders o JOIN products p ON p.id = o.product_id GROUP BY 1 ORDER BY 2 DESC;
SELECT p.vendor, sum(o.total) FROM orders o JOIN products p ON p.id = o.product_id WHERE p.category = 'Toys' GROUP BY 1 ORDER BY 2 DESC LIMIT 10;
SELECT p.vendor, sum(o.total) FROM orders o JOIN products p ON p.id = o.product_id WHERE p.category = 'Tools' GROUP BY 1 ORDER BY 2 DESC LIMIT 10;
SELECT u.state, u.source, count(*) FROM orders o JOIN people u ON u.id = o.person_id GROUP BY 1, 2 ORDER BY 1, 2;
SELECT year(created_at) AS year, p.category, sum(total) FROM orders o JOIN products p ON p.id = o.product_id GROUP BY ROLLUP (1, 2) ORDER BY 1, 2;
SELECT floor(total / 20) * 20 AS band, count(*) FROM orders GROUP BY 1 ORDER BY 1;
SELECT channel, stddev_pop(total) FROM orders GROUP BY 1 ORDER BY 1;
SELECT reason, sum(amount) FROM refunds WHERE refunded_on >= '2025-01-01' GROUP BY 1 ORDER BY 2 DESC;
WITH sold AS (SELECT category, sum(total) AS money FROM orders JOIN products p ON p.id = product_id GROUP BY 1),
     back AS (SELECT category, sum(amount) AS money FROM refunds JOIN products p ON p.id = product_id GROUP BY 1)
SELECT category, round(100 * back.money / sold.money, 1) AS percent FROM sold JOIN back USING (category) ORDER BY 1;
SELECT id, total FROM orders WHERE created_at >= '2025-12-30' ORDER BY created_at DESC, id LIMIT 20;
