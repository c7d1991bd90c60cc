// libmbus's words in its normalised XML, where they are not Tallybus's own with a capital letter.

export const FUNCTIONS = {
  instantaneous: "Instantaneous value",
  maximum: "Maximum value",
  minimum: "Minimum value",
  error: "Value during error state",
};

export const QUANTITIES: Readonly<Record<string, string>> = {
  actuality_duration: "Actuality Duration",
  averaging_duration: "Averaging Duration",
  date: "Time point (date)",
  date_time: "Time point (date & time)",
  digital_input: "Digital Input",
  digital_output: "Digital Output",
  fabrication_number: "Fabrication No",
  hca_units: "H.C.A.",
  identification: "(Enhanced) Identification",
  manufacturer_data: "",
  model_version: "Model / Version",
  parameter_set: "Parameter set identification",
  supplier_information: "Special supplier information",
};

export const MEDIA: Readonly<Record<string, string>> = {
  heat: "Heat: Outlet",
  heat_cooling: "Heat / Cooling load meter",
  heat_cost_allocator: "Heat Cost Allocator",
  heat_inlet: "Heat: Inlet",
  warm_water: "Warm water (30-90°C)",
};

/** With the power of ten that converts to it. */
export const UNITS: Readonly<Record<string, readonly [unit: string, exponent: number]>> = {
  kWh: ["Wh", 3],
  MJ: ["J", 6],
  "m³": ["m^3", 0],
  "m³/h": ["m^3/h", 0],
};

/** By quantity, for values that have no unit. */
export const UNIT_PLACEHOLDERS: Readonly<Record<string, string>> = {
  date: "-",
  date_time: "-",
  hca_units: "Units for H.C.A.",
};
