openapi: 3.1.0
info:
  title: Tallybus
  version: 0.1.0
  license: { name: MIT, identifier: MIT }
  description: |
    The REST API of the firmware and of `tallybus serve`. api.md is the guide to it.

    Every GET also answers HEAD. A JSON body has at most 4096 bytes, and no body counts as `{}`.
    Numbers and booleans may be sent as text. Later versions may add members to a response.

    The recovery application of a 4 MB board answers only `GET /`, `GET /api/recovery`, `PUT /api/update` and
    `POST /api/restart`, and anything else with 503 `in-recovery`. setup.md describes it.
servers:
  - { url: "http://127.0.0.1:8080", description: tallybus serve }
  - url: http://{device}
    variables: { device: { default: tallybus-XXXXXX.local } }
security: [{ password: [] }, { session: [] }]

paths:
  /:
    get:
      operationId: getPage
      summary: The page, always compressed with gzip
      security: []
      responses:
        "200": { description: The page, content: { text/html: { schema: { type: string } } } }
        "304": { description: It is still the one that If-None-Match names }
        default: &other { $ref: "#/components/responses/Error" }

  /api/status:
    get:
      operationId: getStatus
      summary: Version, uptime, clock, bus, network, memory, flash and outputs
      security: &read [{ password: [] }, { session: [] }, { token: [] }]
      responses:
        "200":
          description: The status
          content: { application/json: { schema: { $ref: "#/components/schemas/Status" } } }
        default: *other
  /api/events:
    get:
      operationId: listEvents
      summary: The event log
      responses:
        "200":
          description: The recent events
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Event" } } } }
        default: *other

  /api/meters:
    get:
      operationId: listMeters
      summary: The meters, each with its latest reading
      security: *read
      parameters:
        - $ref: "#/components/parameters/records"
        - name: since
          in: query
          description: Only meters with a higher `revision`
          schema: { type: integer, minimum: 0, maximum: 4294967295, default: 0 }
      responses:
        "200":
          description: In the order of their numbers
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Meter" } } } }
        default: *other
    post:
      operationId: addMeter
      summary: Put a meter on the list. It is read at once, after this answer
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf: [$ref: "#/components/schemas/MeterChoices"]
              required: [address]
              properties: { number: { $ref: "#/components/schemas/OptionalMeterNumber" } }
              unevaluatedProperties: false
      responses:
        "201": { $ref: "#/components/responses/Meter" }
        "409":
          $ref: "#/components/responses/Error"
          description: "`duplicate-meter`, `number-in-use`, `list-full`, `list-busy`"
        default: *other
  /api/meters/{number}:
    parameters: [$ref: "#/components/parameters/number"]
    get:
      operationId: getMeter
      summary: One meter with its latest reading
      security: *read
      parameters: [$ref: "#/components/parameters/records"]
      responses:
        "200": { $ref: "#/components/responses/Meter" }
        "404": &noMeter { $ref: "#/components/responses/Error", description: "`no-such-meter`" }
        default: *other
    patch:
      operationId: changeMeter
      summary: Change the fields that are named. Nothing is written to the meter
      parameters:
        - name: dryRun
          in: query
          description: Save nothing, and answer with warnings. A new address is tried on the bus
          schema: { type: boolean, default: false }
      requestBody:
        content:
          application/json: { schema: { $ref: "#/components/schemas/MeterChoices", unevaluatedProperties: false } }
      responses:
        "200":
          description: The meter, or the warnings of a dry run
          content:
            application/json:
              schema: { oneOf: [$ref: "#/components/schemas/Meter", $ref: "#/components/schemas/EditPreview"] }
        "404": *noMeter
        "409": { $ref: "#/components/responses/Error", description: "`duplicate-meter`, `list-busy`" }
        default: *other
    delete:
      operationId: removeMeter
      summary: Take a meter off the list. Its history stays
      responses:
        "204": { description: Removed }
        "404": *noMeter
        "409": { $ref: "#/components/responses/Error", description: "`list-busy`" }
        default: *other
  /api/meters/{number}/undo-exchange:
    parameters: [$ref: "#/components/parameters/number"]
    post:
      operationId: undoExchange
      summary: Undo the last exchange. What the wrong meter logged under this entry leaves consumption and reports
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties: { address: { type: [string, "null"], description: Where the right meter is reached } }
      responses:
        "200": { $ref: "#/components/responses/Meter" }
        "404": *noMeter
        "409": { $ref: "#/components/responses/Error", description: "`no-exchange`, `duplicate-meter`, `list-busy`" }
        default: *other
  /api/meters/{number}/read:
    parameters: [$ref: "#/components/parameters/number"]
    post:
      operationId: readMeter
      summary: Read the meter now, ahead of all polls, and log the reading
      responses:
        "200": { $ref: "#/components/responses/Meter" }
        "404": *noMeter
        "409": { $ref: "#/components/responses/Error", description: "`duplicate-meter`, `list-busy`" }
        "502": &badAnswer
          $ref: "#/components/responses/Error"
          description: >-
            `cut-short`, `garbled`, `collision`, `wrong-meter`, `bus-noise`, `alternating-meters`, or a fault from records.md such as
            `application-error`
        "503": &noBus { $ref: "#/components/responses/Error", description: "`line-down`, `bus-busy`" }
        "504": &noAnswer { $ref: "#/components/responses/Error", description: "`no-answer`" }
        default: *other
  /api/meters/{number}/telegram:
    parameters: [$ref: "#/components/parameters/number"]
    get:
      operationId: getTelegrams
      summary: The latest readout as the meter sent it
      security: *read
      responses:
        "200":
          description: Its frames
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [telegrams]
                properties: { telegrams: { $ref: "#/components/schemas/Frames" } }
        "404": { $ref: "#/components/responses/Error", description: "`no-such-meter`, `no-reading`" }
        default: *other
  /api/meter-fields:
    get:
      operationId: getMeterFields
      summary: What can be set about a meter, for building a form
      security: *read
      responses:
        "200":
          description: The fields
          content: { application/json: { schema: { $ref: "#/components/schemas/Fields" } } }
        default: *other
  /api/meters.csv:
    get:
      operationId: exportMeters
      summary: The meter list, without keys
      security: *read
      parameters: [$ref: "#/components/parameters/dialect"]
      responses:
        "200": { $ref: "#/components/responses/Csv" }
        default: *other
    put:
      operationId: importMeters
      summary: Load a meter list, all of it or nothing
      parameters:
        - name: replace
          in: query
          description: Remove the meters that the file does not name
          schema: { type: boolean, default: false }
        - name: dryRun
          in: query
          description: Change nothing, and answer what would be done. An error in the file is then the answer's `error`
          schema: { type: boolean, default: false }
        - name: headerRow
          in: query
          description: The row that holds the headings, counted from 1
          schema: { type: integer, minimum: 1, maximum: 50 }
        - name: columns
          in: query
          description: What each column holds, in place of its heading. Commas separate the names, and an empty one ignores a column
          schema: { type: string, maxLength: 1000, examples: ["name,,id"] }
      requestBody: { required: true, content: { text/csv: { schema: { type: string } } } }
      responses:
        "200":
          description: Loaded
          content:
            application/json:
              schema:
                allOf: [$ref: "#/components/schemas/ListChanges"]
                required: [ignoredColumns]
                properties:
                  ignoredColumns: { type: array, items: { type: string } }
                  headerRow: { type: integer, description: "Only with `dryRun`, like the members below" }
                  columns:
                    type: array
                    items:
                      type: object
                      additionalProperties: false
                      required: [heading, column, example]
                      properties:
                        { heading: { type: string }, column: { type: [string, "null"] }, example: { type: string } }
                  meters:
                    description: The first five
                    type: array
                    items:
                      type: object
                      additionalProperties: false
                      required: [name, address]
                      properties: { name: { type: string }, address: { type: string } }
                  error: { type: [object, "null"], description: Why the file would be refused }
                unevaluatedProperties: false
        "400":
          $ref: "#/components/responses/Error"
          description: >-
            `invalid-csv`, `no-header`, `duplicate-column`, `empty-list`, `too-many-cells`,
            `missing-address`, `rounded-id`, `invalid-id`, `invalid-columns`,
            `duplicate-row`, `mixed-encoding`. `details.row` names the row
        "409": &listRefuses { $ref: "#/components/responses/Error", description: "`list-full`, `list-busy`" }
        default: *other

  /api/history:
    get:
      operationId: getHistory
      summary: Logged values. With no parameters, all of them
      security: *read
      parameters:
        - $ref: "#/components/parameters/meter"
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/key"
        - $ref: "#/components/parameters/tier"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/closing"
        - $ref: "#/components/parameters/step"
      responses:
        "200":
          description: One row for each value
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/HistoryRow" } } } }
        "400": &badRange { $ref: "#/components/responses/Error", description: "`invalid-range`" }
        "404": &noHistory { $ref: "#/components/responses/Error", description: "`no-such-meter`, `no-history`" }
        default: *other
  /api/export.csv:
    get:
      operationId: exportHistory
      summary: Logged values, one to a row, with the time first. With no parameters, all of them
      security: *read
      parameters:
        - $ref: "#/components/parameters/meter"
        - $ref: "#/components/parameters/id"
        - $ref: "#/components/parameters/key"
        - $ref: "#/components/parameters/tier"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/closing"
        - $ref: "#/components/parameters/step"
        - $ref: "#/components/parameters/dialect"
      responses:
        "200": { $ref: "#/components/responses/Csv" }
        "400": *badRange
        "404": *noHistory
        default: *other
  /api/meters/{number}/series:
    parameters: [$ref: "#/components/parameters/number"]
    get:
      operationId: listSeries
      summary: The values of which the meter has history
      security: *read
      parameters: [$ref: "#/components/parameters/perUnit"]
      responses:
        "200": &series
          description: The series
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Series", unevaluatedProperties: false } }
        "404": *noMeter
        default: *other
  /api/meters/{number}/consumption:
    parameters: [$ref: "#/components/parameters/number"]
    get:
      operationId: getConsumption
      summary: What a counter has added in each hour, day or month
      description: Without `key`, the meter's first counter. Without `from`, 24 hours, 31 days or 12 months.
      security: *read
      parameters:
        - $ref: "#/components/parameters/key"
        - $ref: "#/components/parameters/unit"
        - $ref: "#/components/parameters/period"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
      responses:
        "200": &consumption
          description: At most 1500 periods
          content: { application/json: { schema: { $ref: "#/components/schemas/Consumption" } } }
        "400": { $ref: "#/components/responses/Error", description: "`invalid-range`, `range-too-long`" }
        "404": *noHistory
        "409": &noClock { $ref: "#/components/responses/Error", description: "`clock-unknown`" }
        default: *other
  /api/series:
    get:
      operationId: listSeriesById
      summary: The same for a meter's id, which also finds one that has left the list
      security: *read
      parameters: [$ref: "#/components/parameters/requiredId", $ref: "#/components/parameters/perUnit"]
      responses:
        "200": *series
        "404": *noHistory
        default: *other
  /api/consumption:
    get:
      operationId: getConsumptionById
      summary: The same for a meter's id, which also finds one that has left the list
      security: *read
      parameters:
        - $ref: "#/components/parameters/requiredId"
        - $ref: "#/components/parameters/key"
        - $ref: "#/components/parameters/unit"
        - $ref: "#/components/parameters/period"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
      responses:
        "200": *consumption
        "400": *badRange
        "404": *noHistory
        "409": *noClock
        default: *other
  /api/report:
    get:
      operationId: getReport
      summary: Each counter's total over a month, or between two dates
      security: *read
      parameters:
        - $ref: "#/components/parameters/month"
        - $ref: "#/components/parameters/fromDate"
        - $ref: "#/components/parameters/toDate"
      responses:
        "400": *badRange
        "200":
          description: The report
          content: { application/json: { schema: { $ref: "#/components/schemas/Report" } } }
        "409": *noClock
        default: *other
  /api/report.csv:
    get:
      operationId: exportReport
      summary: The report for a spreadsheet
      security: *read
      parameters:
        - $ref: "#/components/parameters/month"
        - $ref: "#/components/parameters/fromDate"
        - $ref: "#/components/parameters/toDate"
        - $ref: "#/components/parameters/dialect"
      responses:
        "400": *badRange
        "200": { $ref: "#/components/responses/Csv" }
        "409": *noClock
        default: *other

  /api/meters/{number}/commands:
    parameters: [$ref: "#/components/parameters/number"]
    get:
      operationId: listMeterCommands
      summary: What can be configured in this meter, with ranges and present values
      security: *read
      responses:
        "200": { $ref: "#/components/responses/Commands" }
        "404": *noMeter
        default: *other
  /api/meters/{number}/commands/{name}:
    parameters: [$ref: "#/components/parameters/number", $ref: "#/components/parameters/command"]
    post:
      operationId: runMeterCommand
      summary: Configure the meter, and read the change back
      requestBody: { $ref: "#/components/requestBodies/Command" }
      responses:
        "200":
          description: It was sent, or was a dry run. `ok` tells whether it worked
          content:
            application/json:
              schema:
                oneOf:
                  - { $ref: "#/components/schemas/CommandResult", unevaluatedProperties: false }
                  - $ref: "#/components/schemas/BusCommandResult"
        "400":
          $ref: "#/components/responses/Error"
          description: "`nothing-to-set`, `too-many-records`, `counter-too-large`, `needs-meter`, `not-encodable`"
        "404": { $ref: "#/components/responses/Error", description: "`no-such-meter`, `no-such-command`, `no-reading`" }
        "409": &commandRefused
          $ref: "#/components/responses/Error"
          description: >-
            Nothing was written: `confirmation-required`, `address-in-use`, `write-protected`, `other-devices`,
            `command-running`, `meter-exchanged`, `ambiguous-sensors`, `fixed-baud`, `value-unknown`, `time-unknown`
        "502": *badAnswer
        "503": *noBus
        "504": *noAnswer
        default: *other
  /api/bus/commands:
    get:
      operationId: listBusCommands
      summary: The commands that go to every meter
      security: *read
      responses:
        "200": { $ref: "#/components/responses/Commands" }
        default: *other
  /api/bus/commands/{name}:
    parameters: [$ref: "#/components/parameters/command"]
    post:
      operationId: startBusCommand
      summary: Start a command for the whole bus
      requestBody: { $ref: "#/components/requestBodies/Command" }
      responses:
        "200": { $ref: "#/components/responses/BusCommandResult", description: A dry run }
        "202": { $ref: "#/components/responses/BusCommandResult", description: Started. Follow it with GET }
        "404": { $ref: "#/components/responses/Error", description: "`no-such-command`" }
        "409": *commandRefused
        default: *other
    get:
      operationId: getBusCommand
      summary: The progress or the result of the last such command
      security: *read
      responses:
        "200": { $ref: "#/components/responses/BusCommandResult" }
        "404": { $ref: "#/components/responses/Error", description: "`no-result`" }
        default: *other

  /api/operations:
    get:
      operationId: listOperations
      summary: The commands and requests that are running, and for 30 minutes the last one of each kind. Newest first
      responses:
        "200":
          description: The operations
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Operation" } } } }
        default: *other
  /api/scan:
    post:
      operationId: startScan
      summary: Search the bus for meters
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/ScanOptions" } } }
      responses:
        "202": { $ref: "#/components/responses/Scan", description: Started. Follow it with GET }
        "400": { $ref: "#/components/responses/Error", description: "`no-baud-rate`, `mask-needs-secondary`" }
        "409": { $ref: "#/components/responses/Error", description: "`scan-running`" }
        default: *other
    get:
      operationId: getScan
      summary: The progress of the last scan, and what it has found so far
      security: *read
      parameters:
        - name: skip
          in: query
          description: How many of the found meters to leave out
          schema: { type: integer, minimum: 0, maximum: 512, default: 0 }
      responses:
        "200": { $ref: "#/components/responses/Scan" }
        default: *other
    delete:
      operationId: stopScan
      summary: Stop the scan, and keep what it has found
      responses:
        "200": { $ref: "#/components/responses/Scan" }
        default: *other
  /api/scan/add:
    post:
      operationId: addFoundMeters
      summary: Put found meters on the list
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                meters:
                  description: The `index` of each. Without it, all that were found
                  type: [array, "null"]
                  maxItems: 100
                  items: { type: integer, minimum: 0, maximum: 511 }
                interval: { $ref: "#/components/schemas/Interval" }
      responses:
        "200":
          description: Added
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [added, alreadyListed]
                properties: { added: { type: integer }, alreadyListed: { type: integer } }
        "404": { $ref: "#/components/responses/Error", description: "`no-such-finding`" }
        "409": *listRefuses
        default: *other

  /api/bus/trace:
    get:
      operationId: getTrace
      summary: The latest traffic on the wire
      parameters:
        - name: since
          in: query
          description: Only lines with a higher `sequence`
          schema: { type: integer, minimum: 0, maximum: 9007199254740991, default: 0 }
      responses:
        "200":
          description: The oldest first
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/TraceLine" } } } }
        default: *other
  /api/bus/request:
    post:
      operationId: sendRequest
      summary: Send one request to any address
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/BusRequest" } } }
      responses:
        "200":
          description: What came back. `E5` is an acknowledgement, and a broadcast has no answer
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [answers]
                properties: { answers: { $ref: "#/components/schemas/Frames" } }
        "400": { $ref: "#/components/responses/Error", description: "`invalid-frame`, `address-mismatch`" }
        "409": { $ref: "#/components/responses/Error", description: "`confirmation-required`" }
        "502": *badAnswer
        "503": *noBus
        "504": *noAnswer
        default: *other
  /api/decode:
    post:
      operationId: decode
      summary: Decode telegrams, and explain them byte by byte. The bus is not used
      security: *read
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [hex]
              properties: { hex: { type: string }, key: { $ref: "#/components/schemas/AesKey" } }
      responses:
        "200":
          description: A fault in a telegram is the `error` of its reading
          content: { application/json: { schema: { $ref: "#/components/schemas/Decoded" } } }
        "400": { $ref: "#/components/responses/Error", description: "`no-hex`, `not-hex`, `odd-hex`" }
        default: *other

  /metrics:
    get:
      operationId: getMetrics
      summary: Readings, error counters and device health for Prometheus
      security: *read
      responses:
        "200": { description: Text format 0.0.4, content: { text/plain: { schema: { type: string } } } }
        "404": { $ref: "#/components/responses/Error", description: "`metrics-off`" }
        default: *other
  /api/modbus/map.csv:
    get:
      operationId: exportRegisterMap
      summary: The Modbus registers of the listed meters
      security: *read
      parameters: [$ref: "#/components/parameters/dialect"]
      responses:
        "200": { $ref: "#/components/responses/Csv" }
        default: *other

  /api/settings:
    get:
      operationId: listSettings
      summary: Every section of the settings
      responses:
        "200":
          description: The sections
          content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Section" } } } }
        default: *other
  /api/settings/{name}:
    parameters: [{ name: name, in: path, required: true, schema: { $ref: "#/components/schemas/SectionName" } }]
    get:
      operationId: getSettings
      summary: One section
      responses:
        "200": { $ref: "#/components/responses/Section" }
        "404": &noSection { $ref: "#/components/responses/Error", description: "`no-such-section`" }
        default: *other
    patch:
      operationId: changeSettings
      summary: Change the fields that are named. Null empties a field that may be empty
      requestBody:
        content: { application/json: { schema: { $ref: "#/components/schemas/Settings" } } }
      responses:
        "200": { $ref: "#/components/responses/Section" }
        "400":
          $ref: "#/components/responses/Error"
          description: "`invalid-time-zone`, `invalid-time-source`, `pin-used-twice`, `invalid-network`, `mqtt-incomplete`, `invalid-certificate`"
        "404": *noSection
        default: *other
  /api/backup:
    get:
      operationId: getBackup
      summary: The settings and the meter list, without the history, the password and the token
      parameters:
        - name: secrets
          in: query
          description: Include passphrases, the MQTT password and the meters' keys
          schema: { type: boolean, default: false }
      responses:
        "200":
          description: The backup
          content: { application/json: { schema: { $ref: "#/components/schemas/Backup" } } }
        default: *other
    put:
      operationId: restoreBackup
      summary: Restore a backup, all of it or nothing. It replaces the meter list
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: "#/components/schemas/Backup" } } }
      responses:
        "200": &restored
          description: Restored
          content:
            application/json:
              schema:
                allOf: [$ref: "#/components/schemas/ListChanges"]
                required: [settings, reset, skipped, missingSecrets]
                properties:
                  settings: { type: array, items: { $ref: "#/components/schemas/SectionName" } }
                  reset:
                    description: Sections that went back to their defaults, since the backup has them so
                    type: array
                    items: { $ref: "#/components/schemas/SectionName" }
                  skipped:
                    description: Sections that were left alone, since the backup lacks their secrets or the image their feature
                    type: array
                    items: { type: string }
                  missingSecrets:
                    description: What has to be entered again after a backup without secrets
                    type: object
                    additionalProperties: false
                    required: [settings, meters]
                    properties:
                      settings: { type: array, items: { type: string, examples: [mqtt.password] } }
                      meters: { type: array, items: { $ref: "#/components/schemas/MeterNumber" } }
                unevaluatedProperties: false
        "400":
          $ref: "#/components/responses/Error"
          description: >-
            `not-a-backup`, `backup-cut-off`, `backup-newer-format`, `duplicate-row`, or an error of the settings.
            `details.item` counts from 1
        "409": *listRefuses
        default: *other

  /api/archive:
    get:
      operationId: getArchive
      summary: The backup and all history, in the binary format of docs/archive.md
      parameters:
        - name: secrets
          in: query
          description: As for the backup
          schema: { type: boolean, default: false }
      responses:
        "200":
          description: The archive
          content: { application/octet-stream: { schema: { type: string } } }
        default: *other
    put:
      operationId: restoreArchive
      summary: Replace the settings, the meter list and the history, all or nothing. Then the logger restarts
      requestBody:
        required: true
        content: { application/octet-stream: {} }
      responses:
        "200": *restored
        "400":
          {
            $ref: "#/components/responses/Error",
            description: "`not-an-archive`, `archive-damaged`, `backup-newer-format`",
          }
        default: *other
  /api/session:
    get:
      operationId: getSession
      summary: What the caller may do, and what the device can do
      security: &anyone [{}, { password: [] }, { session: [] }, { token: [] }]
      responses:
        "200": { $ref: "#/components/responses/Session" }
        default: *other
    post:
      operationId: logIn
      summary: Log in, and get the session cookie
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [password]
              properties: { password: { type: string } }
      responses:
        "200": { $ref: "#/components/responses/Session" }
        default: *other
    delete:
      operationId: logOut
      summary: End the cookie's session
      security: *anyone
      responses:
        "204": { description: Ended }
        default: *other
  /api/setup:
    post:
      operationId: setUp
      summary: Set the first password and the network. Open only until that is done
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [password]
              properties:
                password: { $ref: "#/components/schemas/NewPassword" }
                network: { $ref: "#/components/schemas/NetworkSettings" }
                unchecked: { type: boolean, default: false, description: Save the network without trying it }
                time: { type: [integer, "null"], description: "Milliseconds since 1970, for a clock that is not set" }
                zone: { $ref: "#/components/schemas/ZoneSettings", description: Without it the stored zone stays }
                scan: { type: boolean, default: false, description: Start a scan once set-up is done }
      responses:
        "200": { $ref: "#/components/responses/Session", description: "Done, with the session cookie" }
        "202": { $ref: "#/components/responses/Session", description: Joining. Follow `setup` in GET /api/session }
        "400": { $ref: "#/components/responses/Error", description: "`invalid-network`" }
        "403": { $ref: "#/components/responses/Error", description: "`setup-done`" }
        "409": { $ref: "#/components/responses/Error", description: "`setup-busy`" }
        default: *other
  /api/password:
    put:
      operationId: changePassword
      summary: Change the password, which ends all other sessions
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [current, password]
              properties: { current: { type: string }, password: { $ref: "#/components/schemas/NewPassword" } }
      responses:
        "204": { description: Changed }
        "403": { $ref: "#/components/responses/Error", description: "`wrong-password`" }
        "409": { $ref: "#/components/responses/Error", description: "`password-fixed`" }
        default: *other
  /api/token:
    get:
      operationId: getToken
      summary: Whether there is a read-only token
      responses:
        "200":
          description: The token itself is never shown again
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [exists]
                properties: { exists: { type: boolean } }
        default: *other
    post:
      operationId: issueToken
      summary: Issue the read-only token, in place of the last one
      responses:
        "201":
          description: The token
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [token]
                properties: { token: { type: string } }
        default: *other
    delete:
      operationId: revokeToken
      summary: Revoke the token
      responses:
        "204": { description: Revoked }
        default: *other

  /api/network/scan:
    get:
      operationId: listNetworks
      summary: The Wi-Fi networks in range. Open to anyone during set-up, and then to the admin
      security: [{}, { password: [] }, { session: [] }]
      responses:
        "200":
          description: The strongest first
          content:
            application/json:
              schema:
                type: array
                items:
                  type: object
                  additionalProperties: false
                  required: [ssid, signal, security]
                  properties:
                    ssid: { type: string }
                    signal: { type: integer, description: dBm }
                    security: { enum: [open, personal, unsupported] }
        "501": &onPc { $ref: "#/components/responses/Error", description: "`not-supported`, on a PC" }
        "503": { $ref: "#/components/responses/Error", description: "`wifi-busy`" }
        default: *other
  /api/clock:
    put:
      operationId: setClock
      summary: Set the clock
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              required: [time]
              properties:
                time: { type: [string, integer], description: "ISO 8601 with its offset, or milliseconds since 1970" }
      responses:
        "200":
          description: Set
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [time, source]
                properties:
                  time: { $ref: "#/components/schemas/Time" }
                  source: { $ref: "#/components/schemas/ClockSource" }
        "400": { $ref: "#/components/responses/Error", description: "`invalid-time`" }
        default: *other
  /api/update:
    put:
      operationId: installFirmware
      summary: Install a firmware image, and restart into it
      requestBody: { required: true, content: { application/octet-stream: {} } }
      responses:
        "200":
          description: Installed
          content:
            application/json:
              schema:
                type: object
                additionalProperties: false
                required: [version, bytes]
                properties: { version: { type: string }, bytes: { type: integer } }
        "400":
          $ref: "#/components/responses/Error"
          description: "`not-an-image`, `wrong-chip`, `image-damaged`, `image-cut-off`"
        "409": &updating { $ref: "#/components/responses/Error", description: "`update-busy`, `update-on-trial`" }
        "413": { $ref: "#/components/responses/Error", description: "`image-too-large`" }
        "500": { $ref: "#/components/responses/Error", description: "`update-failed`" }
        "501": *onPc
        "503":
          $ref: "#/components/responses/Error"
          description: >-
            `update-needs-recovery`, on a board with one slot. The image is good but not installed: the device restarts into its
            recovery application. Send the same request again after `Retry-After` (`curl --retry 5 --retry-all-errors`)
        default: *other
  /api/restart:
    post:
      operationId: restart
      summary: Restart the device
      responses:
        "204": { description: It restarts after this answer }
        "409": *updating
        "501": *onPc
        default: *other

components:
  securitySchemes:
    password: { type: http, scheme: basic, description: The user is `admin` }
    session: { type: apiKey, in: cookie, name: tallybus_session }
    token:
      type: http
      scheme: bearer
      description: Only reads. With `publicRead` in the settings `access`, its routes need no credentials at all

  parameters:
    number: { name: number, in: path, required: true, schema: { $ref: "#/components/schemas/MeterNumber" } }
    command: { name: name, in: path, required: true, schema: { type: string, examples: [set-address, freeze-all] } }
    records: { name: records, in: query, schema: { type: string, enum: [all, headline, none], default: all } }
    dialect:
      name: dialect
      in: query
      description: For English Excel, German Excel or a script. `de-excel` is `de` with German dates and headings.
      schema: { type: string, enum: [en, de, plain, de-excel], default: en }
    meter:
      name: meter
      in: query
      description: A place in the list, with the meters that were exchanged there
      schema: { $ref: "#/components/schemas/MeterNumber" }
    id:
      name: id
      in: query
      description: A meter's id. It finds removed meters too
      schema: { type: string, maxLength: 8 }
    key: { name: key, in: query, schema: { $ref: "#/components/schemas/Key" } }
    tier:
      name: tier
      in: query
      description: "`all` gives each value once, from the finest tier that has it"
      schema: { type: string, enum: [all, readings, daily, monthly], default: all }
    from:
      name: from
      in: query
      description: A month, date or time in ISO 8601. Without an offset it is local
      schema: { type: string, maxLength: 40, examples: [2026-01, "2026-01-31T12:00Z"] }
    to:
      name: to
      in: query
      description: Like `from`. The range ends just before it
      schema: { type: string, maxLength: 40 }
    step:
      name: step
      in: query
      description: Only the first reading in each span of this many seconds. Needs `meter` or `id`
      schema: { type: integer, minimum: 1, maximum: 86400 }
    requiredId:
      { name: id, in: query, required: true, schema: { type: string, maxLength: 8, pattern: "^[0-9A-Fa-f]{8}$" } }
    period: { name: period, in: query, schema: { type: string, enum: [hour, day, month], default: day } }
    unit:
      {
        name: unit,
        in: query,
        description: For a counter whose unit has changed,
        schema: { type: string, maxLength: 40 },
      }
    perUnit:
      name: perUnit
      in: query
      description: List a key once for each unit that it has had, and not only with its last
      schema: { type: boolean, default: false }
    closing:
      name: closing
      in: query
      description: Add each meter's first reading from `to` on, if there is one within a day
      schema: { type: boolean, default: false }
    fromDate: { name: from, in: query, description: The period's first day, schema: { type: string, maxLength: 10 } }
    toDate: { name: to, in: query, description: The first day after it, schema: { type: string, maxLength: 10 } }
    month:
      name: month
      in: query
      description: Without it, the last month that is over
      schema: { type: string, maxLength: 7, examples: [2026-01] }

  requestBodies:
    Command:
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            properties:
              parameters: { type: object, additionalProperties: true, description: Values for the command's `fields` }
              dryRun: { type: boolean, default: false, description: Show the telegrams and send nothing }
              confirm: { type: boolean, default: false, description: Agree to what cannot be undone }
              override: { type: boolean, default: false, description: Send to 254 although other devices are known }
              baud: { $ref: "#/components/schemas/Baud", description: Only for a command to the whole bus }

  responses:
    Error:
      description: |
        An error. Beside its own, a route can give these:
        - 302 `setup-required`, for a foreign host name while the set-up network is open
        - 400 `invalid-json`, `not-an-object`, `unknown-field`, `missing-field`, `invalid-field`, `repeated-field`
        - 400 `invalid-address`, `invalid-url`, `unexpected-query`, `malformed-request`
        - 401 `login-required`, `wrong-password`, `invalid-token`
        - 403 `read-only`, `setup-required`, `password-damaged`, `cross-site`, `unknown-host`
        - 408 `request-timeout`
        - 413 `too-large`
        - 414 `url-too-long`
        - 429 `too-many-attempts`, with Retry-After
        - 431 `headers-too-large`
        - 500 `internal`
        - 503 `too-many-connections`, `store-unavailable`
        - 507 `store-full`
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            required: [error]
            properties: { error: { $ref: "#/components/schemas/Notice" } }
    Csv: { description: A file to download, content: { text/csv: { schema: { type: string } } } }
    Meter:
      description: The meter
      content: { application/json: { schema: { $ref: "#/components/schemas/Meter" } } }
    Commands:
      description: The commands
      content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Command" } } } }
    BusCommandResult:
      description: What has become of each meter so far
      content: { application/json: { schema: { $ref: "#/components/schemas/BusCommandResult" } } }
    Scan:
      description: The scan
      content: { application/json: { schema: { $ref: "#/components/schemas/Scan" } } }
    Section:
      description: The section
      content: { application/json: { schema: { $ref: "#/components/schemas/Section" } } }
    Session:
      description: The session
      content: { application/json: { schema: { $ref: "#/components/schemas/Session" } } }

  # A schema that others extend is closed where it is used, with unevaluatedProperties.
  schemas:
    Code: { type: string, pattern: "^[a-z0-9-]+$", description: "Stable, unlike a message" }
    Details: { type: object, additionalProperties: { type: [string, number] }, description: The message's variables }
    Notice:
      type: object
      additionalProperties: false
      required: [code, message]
      properties:
        code: { $ref: "#/components/schemas/Code" }
        message: { type: string }
        details: { $ref: "#/components/schemas/Details" }
    OptionalNotice: { oneOf: [$ref: "#/components/schemas/Notice", type: "null"] }
    Time: { type: string, format: date-time }
    OptionalTime: { type: [string, "null"], format: date-time, description: Null if the clock was not known }
    MeterNumber: { type: integer, minimum: 1, maximum: 250, description: A meter's place in the list }
    OptionalMeterNumber: { type: [integer, "null"], minimum: 1, maximum: 250 }
    Id: { type: [string, "null"], pattern: "^[0-9A-F]{8}$" }
    Primary: { type: [integer, "null"], minimum: 0, maximum: 255 }
    Secondary: { type: [string, "null"], pattern: "^[0-9A-F]{16}$" }
    Baud: { type: integer, enum: [300, 600, 1200, 2400, 4800, 9600, 19200, 38400] }
    Interval: { type: integer, minimum: 10, maximum: 86400, default: 3600, description: Seconds between readings }
    Timeout: { type: [integer, "null"], minimum: 50, maximum: 10000, description: Milliseconds to wait for an answer }
    Key: { type: string, maxLength: 120, pattern: "^[a-z0-9_]+$", description: Names a record by its meaning }
    AesKey: { type: [string, "null"], maxLength: 47, writeOnly: true, description: 32 hex digits }
    NewPassword: { type: string, minLength: 8, maxLength: 128, writeOnly: true }
    Bytes: { type: string, pattern: "^[0-9A-F]{2}( [0-9A-F]{2})*$" }
    Frames: { type: array, items: { $ref: "#/components/schemas/Bytes" } }
    ClockSource: { enum: [none, system, ntp, browser, rtc] }
    JoinProblem: { enum: [network-not-found, wrong-passphrase, connection-failed, no-address, null] }
    Notes: { type: array, items: { enum: [rollover, rewritten, exchanged, reset] } }

    Reading:
      description: See records.md. What a telegram does not carry is null
      type: object
      properties:
        id: { $ref: "#/components/schemas/Id" }
        manufacturer: { type: [string, "null"] }
        version: { type: [integer, "null"] }
        medium: { type: [string, "null"] }
        model: { type: [string, "null"] }
        secondary: { $ref: "#/components/schemas/Secondary" }
        accessNumber: { type: [integer, "null"] }
        status: { type: [integer, "null"] }
        flags: { type: array, items: { type: string }, description: The bits of `status` by name }
        encryption: { type: integer, description: The security mode }
        alarm: { type: integer, description: The state byte of an alarm telegram }
        details: { type: object, additionalProperties: true, description: Depends on the model. See devices/ }
        pulseInputs:
          { type: integer, description: How many pulse inputs can be described in `channels`. Absent for other devices }
        device:
          description: Where several meters are one device
          type: object
          additionalProperties: false
          required: [group, part]
          properties: { group: { type: string }, part: { type: [integer, string] } }
        records: { type: array, items: { $ref: "#/components/schemas/Record" } }
        error: { $ref: "#/components/schemas/Notice", description: The first fault. The records before it are good }
      dependentRequired:
        id: [manufacturer, version, medium, model, secondary, accessNumber, status, flags]
    Record:
      type: object
      additionalProperties: false
      required: [key, name, quantity, value, unit, function, storage, tariff, subunit, headline, counter]
      properties:
        key: { $ref: "#/components/schemas/Key" }
        name: { type: string }
        quantity: { type: string }
        of: { type: string }
        value: { type: [number, string, "null"], description: "A number has every digit, even beyond a double's" }
        unit: { type: [string, "null"] }
        function: { enum: [instantaneous, maximum, minimum, error] }
        storage: { type: integer }
        tariff: { type: integer }
        subunit: { type: integer }
        qualifiers: { type: array, items: { type: string } }
        unitText: { type: string }
        problem: { type: string }
        raw: { type: string }
        label: { type: string }
        medium: { type: string }
        headline: { type: boolean }
        counter: { type: boolean }
        rollover: { type: number }
        redefined:
          description: The parts of the header that the maker uses for something else
          type: array
          items: { enum: [storage, tariff, subunit, code] }
        flags: { type: array, items: { type: string }, description: The names of the error bits that are set }
        series:
          description: The points of a compact profile
          type: array
          items:
            type: object
            additionalProperties: false
            required: [date, value]
            properties:
              date: { type: [string, "null"] }
              value: { type: [number, "null"] }
        original:
          description: The record before the meter's `overrides`
          type: object
          additionalProperties: false
          required: [name, value, unit]
          properties:
            name: { type: string }
            value: { type: [number, string, "null"] }
            unit: { type: [string, "null"] }
    Decoded:
      type: object
      additionalProperties: false
      required: [readings, explanation]
      properties:
        readings:
          type: array
          items: { $ref: "#/components/schemas/Reading", required: [id, records], unevaluatedProperties: false }
        explanation:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [offset, hex, field, meaning]
            properties:
              offset: { type: integer, description: In its frame }
              hex: { type: string }
              field: { type: string }
              meaning: { type: string }

    MeterChoices:
      description: What the user decides about a meter. See api.md
      type: object
      properties:
        name: { type: string, maxLength: 48, default: "" }
        address:
          description: A primary address, an id or a secondary address. Always text in a response
          type: [string, integer]
          maxLength: 24
        baud: { $ref: "#/components/schemas/Baud", default: 2400 }
        interval: { $ref: "#/components/schemas/Interval" }
        timeout: { $ref: "#/components/schemas/Timeout" }
        key: { $ref: "#/components/schemas/AesKey" }
        extraRequest: { type: [string, "null"], maxLength: 96, examples: [50 10] }
        extraRequestInstead: { type: boolean, default: false }
        furtherRequests: { type: [string, "null"], maxLength: 96, examples: ["50 01, 50 02", none] }
        wakeUp: { type: boolean, default: false }
        msbFirst: { type: boolean, default: false }
        fabricationNumber: { type: [string, "null"], maxLength: 8 }
        logged: { type: array, maxItems: 16, default: [], items: { $ref: "#/components/schemas/Key" } }
        channels: { type: array, maxItems: 3, default: [], items: { $ref: "#/components/schemas/Channel" } }
        building: { type: string, maxLength: 48, default: "" }
        flat: { type: string, maxLength: 48, default: "" }
        mainMeter:
          description: The number of the main meter that this one lies below
          type: [integer, "null"]
          minimum: 1
          maximum: 250
        overrides: { type: array, maxItems: 8, default: [], items: { $ref: "#/components/schemas/Override" } }
    Override:
      description: What the user says about one record. A member that is null stays as it is decoded
      type: object
      additionalProperties: false
      required: [key]
      properties:
        key: { $ref: "#/components/schemas/Key" }
        name: { type: [string, "null"], maxLength: 48 }
        factor: { type: [number, "null"], minimum: 0.000001, maximum: 1000000 }
        unit: { type: [string, "null"], maxLength: 12 }
        counter: { type: [boolean, "null"] }
    Channel:
      description: What is behind one input of a pulse counter
      type: object
      additionalProperties: false
      required: [channel]
      properties:
        channel: { type: integer, minimum: 1, maximum: 3 }
        name: { type: [string, "null"], maxLength: 32 }
        medium: { enum: [water, warm_water, cold_water, gas, oil, electricity, heat, cooling, null] }
        unit: { enum: [L, m³, Wh, kWh, MWh, MJ, GJ, null] }
        weight: { type: [number, "null"], minimum: 0.000001, maximum: 1000000, description: Units per pulse }
    Meter:
      description: A listed meter. It has the members of a reading once it has been read
      allOf: [$ref: "#/components/schemas/MeterChoices", $ref: "#/components/schemas/Reading"]
      unevaluatedProperties: false
      required: [number, name, address, baud, interval, hasKey, primary, secondary, identity, revision, health, readAt]
      properties:
        number: { $ref: "#/components/schemas/MeterNumber" }
        address: { type: string }
        key: false
        hasKey: { type: boolean }
        primary: { $ref: "#/components/schemas/Primary" }
        identity: { type: [string, "null"], description: Names the physical meter in topics and series }
        replaces: { $ref: "#/components/schemas/Id", description: The meter that it was exchanged for }
        revision: { type: integer, description: "Rises with every change, and starts again at a restart" }
        health: { $ref: "#/components/schemas/Health" }
        readAt: { $ref: "#/components/schemas/OptionalTime" }
        partial: { type: boolean, description: The store had no room for the last telegrams of the reading }
        logging: { type: array, items: { type: string }, description: The keys of the values that are logged now }
        missing:
          {
            type: array,
            items: { type: string },
            description: The keys in `logged` for which the meter has sent no number,
          }
        stale: { type: array, items: { type: string }, description: The keys in `logging` that the last readout lacked }
    EditPreview:
      type: object
      additionalProperties: false
      required: [warnings]
      properties:
        warnings:
          description: >-
            `would-exchange`, `would-undo-exchange`, `duplicate-meter`, `address-unverified`, `counter-dropped`, `key-not-sent`
          type: array
          items: { $ref: "#/components/schemas/Notice" }
    Health:
      type: object
      additionalProperties: false
      required: [state, problem, age, counters]
      properties:
        state: { enum: [waiting, ok, fault, silent] }
        problem: { oneOf: [$ref: "#/components/schemas/Code", type: "null"] }
        age: { type: [integer, "null"], description: Seconds since the latest reading }
        counters:
          description: Since start-up. All but `reads` count single attempts, and wrap at 65,536
          type: object
          additionalProperties: false
          required: [reads, noAnswer, cutShort, garbled, collision, wrongMeter]
          properties:
            reads: { type: integer }
            noAnswer: { type: integer }
            cutShort: { type: integer }
            garbled: { type: integer }
            collision: { type: integer }
            wrongMeter: { type: integer }
    ListChanges:
      type: object
      required: [added, changed, removed]
      properties:
        added: { type: integer }
        changed: { type: integer, description: Meters that were on the list already }
        removed: { type: integer }

    HistoryRow:
      type: object
      additionalProperties: false
      required: [time, meter, name, id, tier, key, unit, value]
      properties:
        time: { $ref: "#/components/schemas/OptionalTime" }
        uptime: { type: number, description: "Seconds since that start-up, where `time` is null" }
        meter: { $ref: "#/components/schemas/OptionalMeterNumber", description: Null once it has left the list }
        name: { type: string }
        id: { type: string }
        tier: { enum: [readings, daily, monthly] }
        key: { $ref: "#/components/schemas/Key" }
        unit: { type: [string, "null"] }
        value: { type: [number, "null"], description: Null where the meter had no valid value }
    Series:
      type: object
      required: [key, name, quantity, unit, counter]
      properties:
        key: { $ref: "#/components/schemas/Key" }
        name: { type: string }
        quantity: { type: string }
        unit: { type: [string, "null"] }
        counter: { type: boolean, description: Only a counter has consumption }
    Consumption:
      allOf: [$ref: "#/components/schemas/Series"]
      unevaluatedProperties: false
      required: [period, periods]
      properties:
        period: { enum: [hour, day, month] }
        periods:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [start, end, value, complete, notes]
            properties:
              start: { $ref: "#/components/schemas/Time" }
              end: { $ref: "#/components/schemas/Time" }
              value: { type: [number, "null"], description: Null is a gap }
              complete: { type: boolean, description: "The period is over, and the value covers all of it" }
              notes: { $ref: "#/components/schemas/Notes" }
    Report:
      type: object
      additionalProperties: false
      required: [month, from, to, rows]
      properties:
        month: { type: [string, "null"], description: Null if dates were asked for }
        from: { type: string }
        to: { type: string, description: The first day after the period }
        rows:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [meter, name, id, key, unit, startTime, start, endTime, end, consumption, complete, notes]
            properties:
              meter: { $ref: "#/components/schemas/OptionalMeterNumber" }
              name: { type: string }
              id: { type: [string, "null"] }
              manufacturer: { type: [string, "null"] }
              medium: { type: [string, "null"] }
              key: { type: [string, "null"] }
              valueName: { type: [string, "null"] }
              unit: { type: [string, "null"] }
              startTime: { $ref: "#/components/schemas/OptionalTime", description: Null where there is no reading }
              start: { type: [number, "null"] }
              endTime: { $ref: "#/components/schemas/OptionalTime", description: Null where there is no reading }
              end: { type: [number, "null"] }
              consumption: { type: [number, "null"] }
              complete: { type: boolean, description: "The period is over, and the consumption covers all of it" }
              quantity: { type: [string, "null"] }
              total: { type: [number, "null"], description: The consumption over exactly the period }
              basis: { enum: &bases [read, stored, estimated, partial], description: The weaker of the two boundaries' }
              startBasis: { enum: *bases }
              endBasis: { enum: *bases }
              startValue:
                { type: [number, "null"], description: "The counter at the boundary, which may be an estimate" }
              endValue: { type: [number, "null"] }
              exchange: { enum: [installed, removed, both, null] }
              notes: { $ref: "#/components/schemas/Notes" }

    Fields: { type: object, additionalProperties: { $ref: "#/components/schemas/Field" } }
    Field:
      description: What one input accepts
      type: object
      additionalProperties: false
      required: [type]
      properties:
        type: { enum: [boolean, integer, number, choice, text, date, dateTime, list, group] }
        label: { type: string }
        default: {}
        optional: { type: boolean, description: May be null or left out }
        secret: { type: boolean, description: Never shown again }
        min: { type: number }
        max: { type: number }
        unit: { type: string }
        choices: { type: array, items: { type: [string, number] } }
        maxLength: { type: integer, description: Of a text or a list }
        pattern: { type: string, description: A regular expression for the whole text }
        expected: { type: string, description: The pattern in words }
        minYear: { type: integer }
        maxYear: { type: integer }
        item: { $ref: "#/components/schemas/Field" }
        fields: { $ref: "#/components/schemas/Fields" }
    Setting: { type: [string, number, boolean, array, "null"], items: { type: string } }
    Command:
      type: object
      additionalProperties: false
      required: [name, label, fields, present, running]
      properties:
        name: { type: string }
        label: { type: string }
        fields: { $ref: "#/components/schemas/Fields" }
        present:
          description: The fields' values at the last readout
          type: object
          additionalProperties: { $ref: "#/components/schemas/Setting" }
        running:
          description: Counters and clocks at the last readout, which have moved on since
          type: object
          additionalProperties: { $ref: "#/components/schemas/Setting" }
        confirm: { $ref: "#/components/schemas/Code", description: The confirmation that it always needs }
        bus: { type: boolean, description: It goes to every meter }
        alone: { type: boolean, description: It needs `override` while other devices are known }
    CommandResult:
      description: See devices/README.md
      type: object
      required: [telegrams, checks, ok, verified]
      properties:
        telegrams: { $ref: "#/components/schemas/Frames" }
        confirmation: { $ref: "#/components/schemas/Notice" }
        checks:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [field, wanted, found, ok]
            properties:
              field: { type: string }
              wanted: { $ref: "#/components/schemas/Setting" }
              found: { $ref: "#/components/schemas/Setting" }
              ok: { type: [boolean, "null"], description: Null where the telegram does not tell }
        ok: { type: boolean, description: Nothing is known to have failed }
        verified: { type: boolean, description: A readout has proved every change }
        problem: { $ref: "#/components/schemas/Notice" }
        answer: { $ref: "#/components/schemas/Bytes" }
    BusCommandResult:
      allOf: [$ref: "#/components/schemas/CommandResult"]
      unevaluatedProperties: false
      required: [running, meters]
      properties:
        running: { type: boolean }
        meters:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [secondary, primary, ok]
            properties:
              number: { $ref: "#/components/schemas/MeterNumber" }
              name: { type: string }
              secondary: { $ref: "#/components/schemas/Secondary" }
              primary: { $ref: "#/components/schemas/Primary" }
              ok: { type: boolean }
              problem: { $ref: "#/components/schemas/Code" }
              frozen:
                type: object
                additionalProperties: false
                required: [value, unit]
                properties: { value: { type: number }, unit: { type: [string, "null"] } }

    Operation:
      type: object
      additionalProperties: false
      required: [id, kind, name, number, running, progress, seconds, requests, age]
      properties:
        id: { type: integer, description: Counts from 1 since start-up }
        kind:
          {
            enum: [meter, bus, request],
            description: "A command to one meter or to the whole bus, or a request made by hand",
          }
        name: { type: string }
        number: { type: [integer, "null"], description: The meter's }
        running: { type: boolean }
        progress:
          type: [object, "null"]
          additionalProperties: false
          required: [step, done]
          properties:
            step: { enum: [queued, scanning, reading, writing, verifying] }
            done: { type: [number, "null"], minimum: 0, maximum: 1 }
        seconds: { type: integer }
        requests: { type: integer, description: How many telegrams went out on the bus meanwhile }
        age: { type: [integer, "null"], description: Seconds since its end }
        result:
          {
            type: object,
            description: "What the POST answered. For the kind `bus`, see `GET /api/bus/commands/{name}`",
          }
        error: { $ref: "#/components/schemas/Notice" }
    ScanOptions:
      type: object
      additionalProperties: false
      properties:
        method: { enum: [both, secondary, primary, null], description: "By default both, or secondary with a mask" }
        bauds: { type: array, maxItems: 8, default: [2400, 9600, 300], items: { $ref: "#/components/schemas/Baud" } }
        mask: { type: [string, "null"], maxLength: 16, examples: [1234FFFF] }
        patient: { type: boolean, default: false, description: "Wait for late meters, and ask twice" }
    Scan:
      type: object
      additionalProperties: false
      required: [state, options, progress, seconds, found, problems, error, meters]
      properties:
        state: { enum: [idle, running, done, stopped, failed] }
        options: { oneOf: [$ref: "#/components/schemas/ScanOptions", type: "null"] }
        progress:
          type: [object, "null"]
          additionalProperties: false
          required: [done, baud, method, address]
          properties:
            done: { type: number, minimum: 0, maximum: 1 }
            baud: { $ref: "#/components/schemas/Baud" }
            method: { enum: [primary, secondary] }
            address: { type: [integer, string], description: The primary address or the mask that is being tried }
        seconds: { type: integer }
        endedAt: { $ref: "#/components/schemas/OptionalTime" }
        age: { type: [integer, "null"], description: Seconds since its end }
        found: { type: integer }
        problems:
          type: array
          items:
            type: object
            additionalProperties: false
            required: [code, message, address, baud]
            properties:
              code: { enum: [collision, no-data, stray-bytes] }
              message: { type: string }
              address: { type: [integer, string, "null"] }
              baud: { $ref: "#/components/schemas/Baud" }
        error: { $ref: "#/components/schemas/OptionalNotice" }
        meters: { type: array, items: { $ref: "#/components/schemas/FoundMeter" } }
    FoundMeter:
      type: object
      additionalProperties: false
      required: [index, id, manufacturer, version, medium, model, secondary, primary, baud, selectable, late, listed]
      properties:
        index: { type: integer }
        id: { $ref: "#/components/schemas/Id" }
        manufacturer: { type: [string, "null"] }
        version: { type: [integer, "null"] }
        medium: { type: [string, "null"] }
        model: { type: [string, "null"] }
        secondary: { $ref: "#/components/schemas/Secondary" }
        primary: { $ref: "#/components/schemas/Primary" }
        baud: { $ref: "#/components/schemas/Baud" }
        selectable: { type: boolean, description: It alone answers a selection of its secondary address }
        late: { type: boolean, description: It answers later than the standard allows }
        listed: { $ref: "#/components/schemas/OptionalMeterNumber", description: "Its number, if it is on the list" }
    BusRequest:
      description: See bus.md
      type: object
      additionalProperties: false
      properties:
        request: { enum: [read, reset, alarm, send, custom], default: read }
        address: { type: [string, integer, "null"], maxLength: 24 }
        hex: { type: [string, "null"], maxLength: 783 }
        baud: { $ref: "#/components/schemas/Baud", default: 2400 }
        timeout: { $ref: "#/components/schemas/Timeout" }
        wakeUp: { type: boolean, default: false }
        confirm: { type: boolean, default: false, description: Needed where any meter could be reached }
    TraceLine:
      type: object
      additionalProperties: false
      required: [sequence, uptime, time, direction, baud, hex]
      properties:
        sequence: { type: integer }
        uptime: { type: number, description: Seconds }
        time: { $ref: "#/components/schemas/OptionalTime" }
        direction: { enum: [sent, received] }
        baud: { $ref: "#/components/schemas/Baud" }
        hex: { $ref: "#/components/schemas/Bytes" }

    Status:
      type: object
      additionalProperties: false
      required: [version, uptime, clock, network, memory, bus, meters, schedule, store, history, outputs]
      properties:
        version: { type: string }
        demo: { type: boolean }
        name: { type: string }
        uptime: { type: integer, description: Seconds }
        clock:
          type: object
          additionalProperties: false
          required: [time, zone, source]
          properties:
            time: { $ref: "#/components/schemas/OptionalTime" }
            zone: { type: string }
            source: { $ref: "#/components/schemas/ClockSource" }
        network:
          description: Null on a PC
          type: [object, "null"]
          additionalProperties: false
          required: [mode, state, ssid, address, signal, problem, fallback]
          properties:
            mode: { enum: [setup, join, standalone, "off"] }
            state: { enum: [up, joining, down] }
            ssid: { type: [string, "null"] }
            address: { type: [string, "null"] }
            signal: { type: [integer, "null"], description: dBm }
            problem: { $ref: "#/components/schemas/JoinProblem" }
            fallback: { type: boolean, description: The last settings that worked are in use }
        memory:
          type: object
          additionalProperties: false
          required: [free]
          properties: { free: { type: integer, description: Bytes } }
        reset:
          type: object
          additionalProperties: false
          required: [cause]
          properties: { cause: { enum: [power-on, reset-pin, restart, watchdog, crash, brownout, unknown] } }
        update:
          description: Null on a PC
          type: [object, "null"]
          additionalProperties: false
          required: [onTrial, slot, slotSize]
          properties:
            onTrial: { type: boolean }
            slot: { type: string }
            slotSize: { type: integer }
            viaRecovery: { type: boolean, description: "The board has one slot: see `PUT /api/update`" }
        safeMode:
          description: >-
            Null unless the device aborted twice during start-up. Polling and outputs are then off, and the outputs' routes
            answer 503 `safe-mode`
          type: [object, "null"]
          additionalProperties: false
          required: [retryIn]
          properties: { retryIn: { type: integer, description: Seconds until the device restarts by itself } }
        bus:
          type: object
          additionalProperties: false
          required: [state, activity, queued, requests, answers, echo, reopened]
          properties:
            state: { enum: [open, down, closed], description: A closed line is opened by the next request }
            error: { $ref: "#/components/schemas/OptionalNotice" }
            activity: { enum: [idle, poll, user, scan, lease], description: A lease is the transparent port's }
            queued: { type: integer }
            requests: { type: integer }
            answers: { type: integer }
            echo: { type: boolean }
            reopened: { type: integer }
        wiring: { oneOf: [$ref: "#/components/schemas/BusSettings", type: "null"], description: Null on a PC }
        meters:
          type: object
          additionalProperties: false
          required: [count, revision, waiting, ok, fault, silent]
          properties:
            count: { type: integer }
            revision: { type: integer, description: The highest that any meter has had }
            waiting: { type: integer }
            ok: { type: integer }
            fault: { type: integer }
            silent: { type: integer }
        schedule:
          type: object
          additionalProperties: false
          required: [load, overloaded, wearsFlash]
          properties:
            load: { type: number, description: The share of the bus's time that the intervals ask for }
            overloaded: { type: boolean }
            wearsFlash: { type: boolean, description: At the rate of the last day the flash wears out within ten years }
        store:
          type: object
          additionalProperties: false
          required: [format, size, free, erases, damagedSectors]
          properties:
            format: { type: integer }
            size: { type: integer, description: Bytes }
            free: { type: integer, description: "Bytes. Once they have run out, the oldest history makes way" }
            erases: { type: integer, description: Of the sector that was erased most often }
            damagedSectors: { type: integer }
            repairedEntries:
              {
                type: integer,
                description: "Settings, meters and catalog entries that were restored from their second copy since the start",
              }
        history:
          type: object
          additionalProperties: false
          required: [readings, daily, monthly]
          properties:
            readings: { $ref: "#/components/schemas/TierStatus" }
            daily: { $ref: "#/components/schemas/TierStatus" }
            monthly: { $ref: "#/components/schemas/TierStatus" }
        outputs:
          type: object
          additionalProperties: false
          required: [gatewayId, mqtt, modbus, metrics, transparent]
          properties:
            gatewayId: { type: string }
            mqtt:
              type: object
              additionalProperties: false
              required: [state]
              properties:
                state: { enum: ["off", connecting, connected, waiting] }
                topic: { type: string }
                published: { type: integer }
                backlog: { type: boolean }
                error: { $ref: "#/components/schemas/OptionalNotice" }
            modbus: { $ref: "#/components/schemas/PortStatus", unevaluatedProperties: false }
            metrics:
              type: object
              additionalProperties: false
              required: [state]
              properties: { state: { enum: ["off", "on"] } }
            transparent:
              allOf: [$ref: "#/components/schemas/PortStatus"]
              properties: { warning: { type: string } }
              unevaluatedProperties: false
    TierStatus:
      type: object
      additionalProperties: false
      required: [bytes, oldest, reachDays]
      properties:
        bytes: { type: integer }
        oldest: { $ref: "#/components/schemas/OptionalTime", description: Of the oldest value }
        reachDays: { type: [number, "null"], description: How far back it will reach when the store is full }
    PortStatus:
      type: object
      required: [state]
      properties:
        state: { enum: ["off", starting, listening, failed] }
        port: { type: integer }
        clients: { type: integer }
        error: { $ref: "#/components/schemas/OptionalNotice" }
    Event:
      type: object
      additionalProperties: false
      required: [time, code, message]
      properties:
        time: { $ref: "#/components/schemas/OptionalTime" }
        code: { $ref: "#/components/schemas/Code" }
        message: { type: string }
        details: { $ref: "#/components/schemas/Details" }
    Session:
      type: object
      additionalProperties: false
      required: [name, setupRequired, role, passwordSource, hasWifi, canUpdate, canRestart, demo, features]
      properties:
        name: { type: string }
        setupRequired: { type: boolean }
        role: { enum: [admin, reader, null] }
        passwordSource: { enum: [stored, environment, none] }
        hasWifi: { type: boolean }
        canUpdate: { type: boolean }
        canRestart: { type: boolean }
        demo: { type: boolean }
        features:
          description: The optional parts that this image has. The routes of any other answer 501 `feature-missing`.
          type: array
          items: { enum: [mqtt, modbus, metrics, transparent] }
        setup:
          description: There until set-up is done and its network has closed
          type: object
          additionalProperties: false
          required: [state, hasNetwork]
          properties:
            state: { enum: [waiting, joining, failed, done] }
            problem: { $ref: "#/components/schemas/JoinProblem" }
            address: { type: string, description: In the network that was joined }
            hasNetwork: { type: boolean, description: Network settings from an earlier set-up exist }
            timeZoneName: { type: string, description: The stored zone. Absent until one has been chosen }

    SectionName: { enum: [zone, time, bus, network, access, billing, mqtt, modbus, metrics, transparent] }
    Secrets: { type: object, additionalProperties: { type: boolean }, description: Whether each secret field is set }
    Section:
      type: object
      additionalProperties: false
      required: [name, fields, values, secrets]
      properties:
        name: { $ref: "#/components/schemas/SectionName" }
        fields: { $ref: "#/components/schemas/Fields" }
        values: { $ref: "#/components/schemas/Settings" }
        secrets: { $ref: "#/components/schemas/Secrets" }
    Settings:
      description: The values of one section
      anyOf:
        - $ref: "#/components/schemas/ZoneSettings"
        - $ref: "#/components/schemas/TimeSettings"
        - $ref: "#/components/schemas/BusSettings"
        - $ref: "#/components/schemas/NetworkSettings"
        - $ref: "#/components/schemas/AccessSettings"
        - $ref: "#/components/schemas/MqttSettings"
        - $ref: "#/components/schemas/ModbusSettings"
        - $ref: "#/components/schemas/MetricsSettings"
        - $ref: "#/components/schemas/TransparentSettings"
        - $ref: "#/components/schemas/BillingSettings"
    Pin: { type: [integer, "null"], minimum: 0, maximum: 48 }
    Port: { type: integer, minimum: 1, maximum: 65535 }
    Ipv4: { type: [string, "null"], maxLength: 15 }
    AllowedClients: { type: array, maxItems: 8, default: [], items: { type: string }, description: None means all }
    ZoneSettings:
      type: object
      additionalProperties: false
      properties:
        timeZone: { type: string, maxLength: 64, default: UTC0, description: A POSIX rule }
        timeZoneName: { type: string, maxLength: 48, default: UTC, description: Only for display }
    TimeSettings:
      type: object
      additionalProperties: false
      properties:
        ntp: { type: boolean, default: true }
        ntpServer: { type: [string, "null"], maxLength: 100 }
        rtc: { enum: [none, ds3231, ds1307, pcf8563], default: none }
        sdaPin: { $ref: "#/components/schemas/Pin" }
        sclPin: { $ref: "#/components/schemas/Pin" }
    BusSettings:
      description: What is null stays as the board has it
      type: object
      additionalProperties: false
      properties:
        rxPin: { $ref: "#/components/schemas/Pin" }
        txPin: { $ref: "#/components/schemas/Pin" }
        invertRx: { type: [boolean, "null"] }
        invertTx: { type: [boolean, "null"] }
        powerPin: { $ref: "#/components/schemas/Pin" }
    NetworkSettings:
      type: object
      additionalProperties: false
      properties:
        mode: { enum: [join, standalone, null] }
        ssid: { type: [string, "null"], maxLength: 32 }
        passphrase: { type: [string, "null"], maxLength: 64, writeOnly: true }
        addressing: { enum: [dhcp, static], default: dhcp }
        address: { $ref: "#/components/schemas/Ipv4" }
        netmask: { $ref: "#/components/schemas/Ipv4", default: 255.255.255.0 }
        gateway: { $ref: "#/components/schemas/Ipv4" }
        dns: { $ref: "#/components/schemas/Ipv4" }
        accessPointPassphrase: { type: [string, "null"], maxLength: 63, writeOnly: true }
        hostName: { type: [string, "null"], maxLength: 32 }
    AccessSettings:
      type: object
      additionalProperties: false
      properties:
        publicRead: { type: boolean, default: false, description: Let anyone read without a password }
        allowedHosts: { type: array, maxItems: 8, default: [], items: { type: string } }
    MqttSettings:
      type: object
      additionalProperties: false
      properties:
        enabled: { type: boolean, default: false }
        host: { type: [string, "null"], maxLength: 100 }
        port: { type: [integer, "null"], minimum: 1, maximum: 65535 }
        user: { type: [string, "null"], maxLength: 64 }
        password: { type: [string, "null"], maxLength: 128, writeOnly: true }
        tls: { type: boolean, default: false }
        certificate: { type: [string, "null"], maxLength: 2400, description: "Of the broker's authority, as PEM" }
        prefix: { type: string, maxLength: 48, default: tallybus }
        gatewayId: { type: [string, "null"], maxLength: 24 }
        homeAssistant: { type: boolean, default: true }
        discoveryPrefix: { type: string, maxLength: 48, default: homeassistant }
    ModbusSettings:
      type: object
      additionalProperties: false
      properties:
        enabled: { type: boolean, default: false }
        port: { $ref: "#/components/schemas/Port", default: 502 }
        allowedClients: { $ref: "#/components/schemas/AllowedClients" }
    MetricsSettings:
      type: object
      additionalProperties: false
      properties: { enabled: { type: boolean, default: true } }
    BillingSettings:
      type: object
      additionalProperties: false
      properties: { keyDates: { type: string, maxLength: 600, default: "" } }
    TransparentSettings:
      type: object
      additionalProperties: false
      properties:
        enabled: { type: boolean, default: false }
        port: { $ref: "#/components/schemas/Port", default: 10001 }
        baud: { $ref: "#/components/schemas/Baud", default: 2400 }
        idleTimeout: { type: integer, minimum: 1, maximum: 600, default: 10, description: Seconds }
        allowedClients: { $ref: "#/components/schemas/AllowedClients" }
    Backup:
      description: Its format, then each section that was ever saved, then each meter. `secrets` names what is left out
      type: array
      minItems: 1
      prefixItems:
        - type: object
          additionalProperties: false
          required: [format, version]
          properties: { format: { const: tallybus-backup }, version: { const: 1 }, gatewayId: { type: string } }
      items:
        oneOf:
          - type: object
            additionalProperties: false
            required: [settings, values]
            properties:
              settings: { $ref: "#/components/schemas/SectionName" }
              values: { $ref: "#/components/schemas/Settings" }
              secrets: { $ref: "#/components/schemas/Secrets" }
          - type: object
            additionalProperties: false
            required: [meter, values]
            properties:
              meter: { $ref: "#/components/schemas/MeterNumber" }
              identity: { type: [string, "null"] }
              secondary: { $ref: "#/components/schemas/Secondary" }
              values: { $ref: "#/components/schemas/MeterChoices", required: [address], unevaluatedProperties: false }
              registers: { type: array, items: { type: string }, description: The keys and units in its Modbus block }
              secrets: { $ref: "#/components/schemas/Secrets" }
