-- The statements that create views in release 0.1.0's `export plan.json --to duckdb`.

CREATE TABLE "shop_by_store_stores_matched" AS
SELECT
  "sales"."store" AS "store",
  "stores"."city" AS "city",
  "stores"."country" AS "country",
  "stores"."id" IS NOT NULL AS "stores_matched",
  count(*) AS "row_count",
  sum("sales"."qty" * "sales"."price") AS "revenue",
  sum("sales"."price") AS "sum_price",
  count("sales"."price") AS "count_price",
  sum("sales"."qty") AS "sum_qty",
  count("sales"."qty") AS "count_qty"
FROM "sales"
LEFT JOIN "stores" ON "sales"."store" = "stores"."id"
GROUP BY 1, 2, 3, 4;

CREATE TABLE "shop_by_sold_month" AS
SELECT
  date_trunc('month', CAST("sales"."sold" AS TIMESTAMP)) AS "sold_month",
  date_trunc('quarter', CAST("sales"."sold" AS TIMESTAMP)) AS "sold_quarter",
  date_trunc('year', CAST("sales"."sold" AS TIMESTAMP)) AS "sold_year",
  count(*) AS "row_count",
  sum("sales"."qty" * "sales"."price") AS "revenue",
  sum("sales"."price") AS "sum_price",
  count("sales"."price") AS "count_price",
  sum(("sales"."qty" * "sales"."price") * (1 - (coalesce("sales"."discount", 0) / 100.0))) AS "sum_qty_price_1_coalesce_discount_0_100_0",
  min((- "sales"."price") + 1) AS "min_price_1",
  sum("sales"."qty" % 3) AS "sum_qty_3"
FROM "sales"
GROUP BY 1, 2, 3;

CREATE TABLE "shop_by_brand_sold_quarter" AS
SELECT
  "products"."brand" AS "brand",
  date_trunc('quarter', CAST("sales"."sold" AS TIMESTAMP)) AS "sold_quarter",
  date_trunc('year', CAST("sales"."sold" AS TIMESTAMP)) AS "sold_year",
  count(*) AS "row_count",
  sum("sales"."qty" * "sales"."price") AS "revenue",
  sum("sales"."price") AS "sum_price",
  count("sales"."price") AS "count_price",
  sum("sales"."qty") AS "sum_qty",
  sum(CASE WHEN "sales"."discount" > 0 THEN "sales"."qty" END) AS "sum_case_when_discount_0_then_qty_end",
  count(CASE WHEN ("sales"."qty" >= 5) AND ("sales"."discount" IS NOT NULL) THEN 1 END) AS "count_case_when_qty_5_and_discount_is_not_null_then_1_end",
  sum(CASE WHEN "sales"."price" < 20.5 THEN "sales"."qty" + 1 END) AS "sum_case_when_price_20_5_then_qty_1_end",
  count(CASE WHEN "sales"."price" < 20.5 THEN "sales"."qty" + 1 END) AS "count_case_when_price_20_5_then_qty_1_end"
FROM "sales"
LEFT JOIN "products" ON "sales"."product" = "products"."id"
GROUP BY 1, 2, 3;

CREATE TABLE "shop_by_channel_sold_year" AS
SELECT
  "sales"."channel" AS "channel",
  date_trunc('year', CAST("sales"."sold" AS TIMESTAMP)) AS "sold_year",
  count(*) AS "row_count",
  sum("sales"."qty" * "sales"."price") AS "revenue",
  sum("sales"."price") AS "sum_price",
  count("sales"."price") AS "count_price",
  sum(CASE WHEN ("sales"."qty" >= 2) AND ("sales"."qty" <= 4) THEN "sales"."price" ELSE 0 END) AS "sum_case_when_qty_2_and_qty_4_then_price_else_0_end",
  sum(CASE WHEN NOT (("sales"."qty" >= 2) AND ("sales"."qty" <= 4)) THEN 1 END) AS "sum_case_when_not_qty_2_and_qty_4_then_1_end",
  sum(CASE WHEN "sales"."discount" IN (5, 10) THEN "sales"."qty" ELSE 0 END) AS "sum_case_when_discount_in_5_10_then_qty_else_0_end",
  count(CASE WHEN "sales"."discount" NOT IN (0) THEN 1 END) AS "count_case_when_discount_not_in_0_then_1_end",
  sum("sales"."qty" - ("sales"."discount" - 1)) AS "sum_qty_discount_1",
  count("sales"."discount") AS "count_discount",
  min("sales"."sold") AS "min_sold",
  max("sales"."sold") AS "max_sold",
  sum(CASE "sales"."discount" WHEN 5 THEN 1 WHEN 10 THEN 2 ELSE 0 END) AS "sum_case_discount_when_5_then_1_when_10_then_2_else_0_end",
  max(CASE WHEN ("stores"."city" = 'L''Isle') OR ("stores"."city" LIKE 'K%') THEN "sales"."price" END) AS "max_case_when_city_l_isle_or_city_like_k_then_price_end"
FROM "sales"
LEFT JOIN "stores" ON "sales"."store" = "stores"."id"
GROUP BY 1, 2;

CREATE TABLE "shop_by_country_stores_matched" AS
SELECT
  "country",
  "stores_matched",
  CAST(coalesce(sum("row_count"), 0) AS BIGINT) AS "row_count",
  sum("revenue") AS "revenue",
  sum("sum_price") AS "sum_price",
  CAST(coalesce(sum("count_price"), 0) AS BIGINT) AS "count_price",
  sum("sum_qty") AS "sum_qty",
  CAST(coalesce(sum("count_qty"), 0) AS BIGINT) AS "count_qty"
FROM "shop_by_store_stores_matched"
GROUP BY 1, 2;

CREATE TABLE "shop_by_city" AS
SELECT
  "city",
  "country",
  CAST(coalesce(sum("row_count"), 0) AS BIGINT) AS "row_count",
  sum("revenue") AS "revenue",
  sum("sum_price") AS "sum_price",
  CAST(coalesce(sum("count_price"), 0) AS BIGINT) AS "count_price"
FROM "shop_by_store_stores_matched"
GROUP BY 1, 2;

CREATE TABLE "shop_by_band" AS
SELECT
  floor("sales"."price" / 10) AS "band",
  count(*) AS "row_count",
  sum("sales"."qty" * "sales"."price") AS "revenue",
  sum("sales"."price") AS "sum_price",
  count("sales"."price") AS "count_price",
  sum(CAST("sales"."qty" AS DOUBLE)) AS "sum_cast_qty_as_double",
  sum(CAST("sales"."price" AS DECIMAL(10,1))) AS "sum_cast_price_as_decimal_10_1",
  max(CAST("sales"."price" AS INTEGER)) AS "max_cast_price_as_integer"
FROM "sales"
GROUP BY 1;

CREATE TABLE "shop_by_channel" AS
SELECT
  "channel",
  CAST(coalesce(sum("row_count"), 0) AS BIGINT) AS "row_count",
  sum("revenue") AS "revenue",
  sum("sum_price") AS "sum_price",
  CAST(coalesce(sum("count_price"), 0) AS BIGINT) AS "count_price",
  sum("sum_case_when_qty_2_and_qty_4_then_price_else_0_end") AS "sum_case_when_qty_2_and_qty_4_then_price_else_0_end",
  sum("sum_case_when_not_qty_2_and_qty_4_then_1_end") AS "sum_case_when_not_qty_2_and_qty_4_then_1_end",
  sum("sum_case_when_discount_in_5_10_then_qty_else_0_end") AS "sum_case_when_discount_in_5_10_then_qty_else_0_end",
  CAST(coalesce(sum("count_case_when_discount_not_in_0_then_1_end"), 0) AS BIGINT) AS "count_case_when_discount_not_in_0_then_1_end",
  sum("sum_case_discount_when_5_then_1_when_10_then_2_else_0_end") AS "sum_case_discount_when_5_then_1_when_10_then_2_else_0_end",
  max("max_case_when_city_l_isle_or_city_like_k_then_price_end") AS "max_case_when_city_l_isle_or_city_like_k_then_price_end"
FROM "shop_by_channel_sold_year"
GROUP BY 1;

CREATE TABLE "shop_by_brand" AS
SELECT
  "brand",
  CAST(coalesce(sum("row_count"), 0) AS BIGINT) AS "row_count",
  sum("revenue") AS "revenue",
  sum("sum_price") AS "sum_price",
  CAST(coalesce(sum("count_price"), 0) AS BIGINT) AS "count_price",
  sum("sum_case_when_discount_0_then_qty_end") AS "sum_case_when_discount_0_then_qty_end",
  CAST(coalesce(sum("count_case_when_qty_5_and_discount_is_not_null_then_1_end"), 0) AS BIGINT) AS "count_case_when_qty_5_and_discount_is_not_null_then_1_end"
FROM "shop_by_brand_sold_quarter"
GROUP BY 1;
