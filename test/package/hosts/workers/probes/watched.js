// The recipe's Worker. Each response also tells whether it took generated code.
import { ranGeneratedCode } from './generated-code.js';
import app from '../src/index.ts';

export default {
  async fetch(request) {
    const response = await app.fetch(request);
    const body = await response.json();
    return Response.json({ status: response.status, body, isCompiled: ranGeneratedCode() });
  },
};
