student:
  name: string
  tags: string[]
  advisor: teacher?
  enrolled: { type: date, name: enrolled_at }
  grade:
    - get: node examples/records/ledger.mjs show grade
    - set: node examples/records/ledger.mjs record grade {value}
teacher:
  name: string
