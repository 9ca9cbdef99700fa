employee:
  name: string
  badge: { type: int, coerce: true }
  salary:
    type: number
    get: node examples/records/ledger.mjs show salary
    set: node examples/records/ledger.mjs record salary {value}
