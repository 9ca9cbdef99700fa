// Recursive classes, optional children, a map of objects, null as an empty list, numbers as strings.
import { Mapper, t } from 'embody';
import { Plan } from './models/query-plan.js';

const explained = `{
  "late orders": {
    "query_block": {
      "select_id": 1,
      "cost_info": { "query_cost": "412.75" },
      "ordering_operation": {
        "using_filesort": true,
        "nested_loop": [
          {
            "table": {
              "table_name": "orders",
              "access_type": "ALL",
              "possible_keys": null,
              "filtered": "33.33",
              "cost_info": { "read_cost": "88.10", "data_read_per_join": "24K" },
              "attached_subqueries": [
                {
                  "dependent": true,
                  "query_block": {
                    "select_id": 2,
                    "table": { "table_name": "parcels", "access_type": "ref", "possible_keys": ["order_id"], "key_length": "4" }
                  }
                }
              ]
            }
          },
          { "table": { "table_name": "depots", "access_type": "eq_ref", "possible_keys": ["PRIMARY"] } }
        ]
      }
    }
  },
  "nothing": { "query_block": { "select_id": 1, "message": "Impossible WHERE", "nested_loop": null } }
}`;

for (const [name, { queryBlock }] of Mapper.parse(t.map(Plan), explained, {
  unknownKeys: 'error',
})) {
  console.log(
    `${name}: ${queryBlock.message ?? `costs ${queryBlock.costInfo?.queryCost?.toFixed(1)}`}`,
  );
  for (const { tableName, possibleKeys, filtered, costInfo } of queryBlock.tables()) {
    const bytes = costInfo?.dataReadPerJoin ?? 0;
    console.log(
      `  ${tableName}: ${possibleKeys.length} keys, keeps ${filtered}%, reads ${bytes} bytes`,
    );
  }
}
