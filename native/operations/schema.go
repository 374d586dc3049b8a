package operations

import (
	"cmp"
	"encoding/json"
	"path"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/guildhall-chat/guildhall/models"
)

// schema is the part of JSON Schema that the doors' types need.
type schema struct {
	Ref         string             `json:"$ref,omitempty"`
	Type        []string           `json:"type,omitempty"`
	Description string             `json:"description,omitempty"`
	Format      string             `json:"format,omitempty"`
	Pattern     string             `json:"pattern,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Values      *schema            `json:"additionalProperties,omitempty"`
	AnyOf       []*schema          `json:"anyOf,omitempty"`
}

// schemas derives schemas from the types that handlers take and return, so that the two cannot drift apart. It follows
// encoding/json: a pointer may be null, and a field is required unless it can be left out.
type schemas struct {
	named map[string]*schema
	names map[reflect.Type]string
}

// typed is a type that is written as another, such as an optional field or a time with its own format.
type typed interface{ ValueType() reflect.Type }

func (s *schemas) of(t reflect.Type) *schema {
	if t.Kind() == reflect.Pointer {
		return orNull(s.of(t.Elem()))
	}
	switch value := reflect.Zero(t).Interface().(type) {
	case models.ID:
		return &schema{Type: []string{"string", "null"}, Pattern: "^[0-9]+$", Description: "A snowflake id."}
	case models.Permissions, models.NativePermissions:
		return &schema{Type: []string{"string"}, Pattern: "^[0-9]+$", Description: "A permission bitfield."}
	case time.Time:
		return &schema{Type: []string{"string"}, Format: "date-time"}
	case typed:
		return s.of(value.ValueType())
	case json.Marshaler, nil:
		return &schema{}
	}
	switch t.Kind() {
	case reflect.Struct:
		return s.ofStruct(t)
	case reflect.Slice, reflect.Array:
		return &schema{Type: []string{"array"}, Items: s.of(t.Elem())}
	case reflect.Map:
		return &schema{Type: []string{"object"}, Values: s.of(t.Elem())}
	case reflect.String:
		return &schema{Type: []string{"string"}}
	case reflect.Bool:
		return &schema{Type: []string{"boolean"}}
	case reflect.Float32, reflect.Float64:
		return &schema{Type: []string{"number"}}
	default:
		return &schema{Type: []string{"integer"}}
	}
}

func orNull(inner *schema) *schema {
	switch {
	case inner.Ref != "":
		return &schema{AnyOf: []*schema{inner, {Type: []string{"null"}}}}
	case len(inner.Type) > 0 && !slices.Contains(inner.Type, "null"):
		inner.Type = append(inner.Type, "null")
	}
	return inner
}

// ofStruct gives a named struct one entry among the components, and spells out any other in place.
func (s *schemas) ofStruct(t reflect.Type) *schema {
	if t.Name() == "" || strings.Contains(t.Name(), "[") {
		return s.object(t)
	}
	name, known := s.names[t]
	if !known {
		if name = capitalised(t.Name()); s.named[name] != nil {
			name = capitalised(path.Base(t.PkgPath())) + name
		}
		for s.named[name] != nil {
			name += "_"
		}
		s.names[t], s.named[name] = name, &schema{}
		s.named[name] = s.object(t)
	}
	return &schema{Ref: "#/components/schemas/" + name}
}

func (s *schemas) object(t reflect.Type) *schema {
	object := &schema{Type: []string{"object"}, Properties: map[string]*schema{}}
	s.addFields(object, t, true)
	slices.Sort(object.Required)
	return object
}

// addFields takes embedded structs last, because an outer field hides an inner one of the same name.
func (s *schemas) addFields(object *schema, t reflect.Type, present bool) {
	var embedded []reflect.Type
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" {
			embedded = append(embedded, field.Type)
			continue
		}
		if name = cmp.Or(name, field.Name); name == "-" || !field.IsExported() || object.Properties[name] != nil {
			continue
		}
		object.Properties[name] = s.of(field.Type)
		if strings.Contains(options, "string") {
			object.Properties[name] = &schema{Type: []string{"string"}}
		}
		if present && !strings.Contains(options, "omit") && !strings.HasPrefix(field.Type.Name(), "Optional[") {
			object.Required = append(object.Required, name)
		}
	}
	for _, inner := range embedded {
		if inner.Kind() == reflect.Pointer {
			s.addFields(object, inner.Elem(), false)
		} else {
			s.addFields(object, inner, present)
		}
	}
}

func capitalised(name string) string { return strings.ToUpper(name[:1]) + name[1:] }
