// The recipe's Worker. Each response also tells when it has tried to generate code.
import { attempts } from './count-functions.js';
import app from '../src/index.ts';

const atStart = attempts;

export default {
  async fetch(request) {
    const response = await app.fetch(request);
    const generated = { atStart: atStart > 0, inRequests: attempts > atStart };
    return Response.json({ status: response.status, body: await response.json(), generated });
  },
};
