openapi: 3.0.3
info: { title: Pets, version: '1' }
servers: [{ url: 'https://{region}.example.com/v1', variables: { region: { default: eu } } }]
paths:
  /pets:
    get:
      operationId: list-pets
      summary: Lists pets. */
      tags: [pets]
      parameters:
        - { name: page_size, in: query, schema: { type: integer, maximum: 50 } }
        - {
            name: ids,
            in: query,
            explode: false,
            schema: { type: array, items: { type: integer } },
          }
        - { name: tags, in: query, schema: { type: array, items: { type: string } } }
        - name: kinds
          in: query
          style: pipeDelimited
          explode: false
          schema: { type: array, items: { type: string, enum: [cat, dog] } }
        - name: born
          in: query
          style: deepObject
          schema:
            {
              type: object,
              required: [after],
              properties: { after: { type: string, format: date } },
            }
        - { name: X-Trace, in: header, required: true, schema: { type: string, minLength: 2 } }
      responses:
        '200': { $ref: '#/components/responses/PetList' }
        default: { $ref: '#/components/responses/Problem' }
    post:
      operationId: createPet
      tags: [pets]
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } }
      responses:
        '201':
          description: Made
          content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } }
        '204': { description: It was there }
  /pets/{pet_id}/photo:
    parameters:
      - { name: pet_id, in: path, required: true, schema: { type: integer, format: int64 } }
    put:
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: { type: string, format: binary }
                caption: { type: string }
      responses:
        '200':
          description: The thumbnail
          content: { image/png: { schema: { type: string, format: binary } } }
  /sessions:
    post:
      operationId: new
      security: []
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [user_name]
              properties: { user_name: { type: string } }
      responses:
        '200':
          description: One answer, or several
          content:
            application/json: { schema: { type: integer } }
            text/event-stream: { schema: { $ref: '#/components/schemas/Pet' } }
x-webhooks:
  adopted:
    post:
      requestBody:
        content:
          application/json:
            schema: { type: object, properties: { by: { type: string } } }
      responses: { '200': { description: Seen } }
security: [{ token: [] }]
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  responses:
    PetList:
      description: Some pets
      content:
        application/json:
          schema:
            type: object
            required: [pets]
            properties: { pets: { type: array, items: { $ref: '#/components/schemas/Pet' } } }
    Problem:
      description: What went wrong
      content:
        application/json:
          schema: { type: object, required: [detail], properties: { detail: { type: string } } }
  schemas:
    Pet:
      oneOf: [{ $ref: '#/components/schemas/Cat' }, { $ref: '#/components/schemas/Dog' }]
    Cat:
      type: object
      required: [kind, born_at]
      additionalProperties: false
      properties:
        kind: { type: string, enum: [cat] }
        born_at: { type: string, format: date-time }
        mood: { type: string, enum: [calm, wild] }
    Dog:
      type: object
      required: [kind]
      properties: { kind: { type: string, enum: [dog] } }
