package yamldoc

// Schema is the part of JSON Schema that rules need.
type Schema struct {
	Dialect              string             `json:"$schema,omitempty"`
	Title                string             `json:"title,omitempty"`
	Description          string             `json:"description,omitempty"`
	Type                 []string           `json:"type,omitempty"`
	Enum                 []string           `json:"enum,omitempty"`
	Pattern              string             `json:"pattern,omitempty"`
	Minimum              *int               `json:"minimum,omitempty"`
	Maximum              *int               `json:"maximum,omitempty"`
	Items                *Schema            `json:"items,omitempty"`
	AnyOf                []*Schema          `json:"anyOf,omitempty"`
	Properties           map[string]*Schema `json:"properties,omitempty"`
	PatternProperties    map[string]*Schema `json:"patternProperties,omitempty"`
	Required             []string           `json:"required,omitempty"`
	AdditionalProperties *bool              `json:"additionalProperties,omitempty"`
}

// scalarSchema describes text, which YAML may take for a number.
func scalarSchema() *Schema { return &Schema{Type: []string{"string", "number", "boolean"}} }

// QuantitySchema describes a number that may have a unit.
func QuantitySchema() *Schema {
	return &Schema{Type: []string{"number", "string"}, Pattern: "[0-9]"}
}

func objectSchema(fields []Field) *Schema {
	object := &Schema{Type: []string{"object"}, Properties: map[string]*Schema{}, AdditionalProperties: new(false)}
	for _, f := range fields {
		object.Properties[f.name] = f.schema()
		object.Properties[f.name].Description = f.help
		if f.example != "" {
			object.Required = append(object.Required, f.name)
		}
	}
	return object
}
