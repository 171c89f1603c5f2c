UPDATE skus SET name = LOWER(json_extract(item, '$.name')) WHERE json_extract(item, '$.name') IS NOT NULL;
