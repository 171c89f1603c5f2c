UPDATE skus SET name = LOWER((item::json ->> 'name') COLLATE "C") WHERE item::json ->> 'name' IS NOT NULL;
