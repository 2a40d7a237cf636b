CREATE MACRO twice(x) AS 2 * x;
CREATE MACRO Draw(x) AS x + nextval('numbers');
CREATE MACRO drawn() AS TABLE FROM outer_view;
CREATE TABLE keyed (id UUID DEFAULT uuid());
CREATE TABLE computed (a INT, b AS (random()));
