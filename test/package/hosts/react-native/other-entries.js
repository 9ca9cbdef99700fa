import 'embody/mini/binary';
import 'embody/mini/fast';
import 'embody/register';
import 'embody/strict';
import { plainToInstance } from 'class-transformer';
import { endpoint } from 'embody/client';
import { validateSync } from 'embody/compat';
import { countTrees } from 'embody/graph';
import { defineClass, toJSON } from 'embody/mini';
import * as t from 'embody/mini/t';

const Row = defineClass('Row', { state: t.enum(['new']), at: Date });
endpoint('GET', '/rows/{id}', { reply: Row });
const rowOf = (state) => plainToInstance(Row, { state, at: '2030-05-01' });

const report = [toJSON(rowOf('new')), validateSync(rowOf('old')).length];
console.log(JSON.stringify([...report, String(countTrees([{ label: 'a' }]))]));
