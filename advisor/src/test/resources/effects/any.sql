CREATE TABLE sales AS SELECT 1 AS kind, 2 AS size;
CREATE SEQUENCE numbers;
CREATE VIEW calm AS SELECT abs(size) AS size FROM sales;
CREATE VIEW inner_view AS SELECT nextval('numbers') AS n;
CREATE VIEW outer_view AS SELECT * FROM inner_view;
