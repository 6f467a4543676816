package api

import (
	"cmp"
	"go/types"
	"reflect"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv/released"
)

func TestReleasedConfigKeysStay(t *testing.T) {
	commands := map[string]string{"pipelines/build.Config": "build", "pipelines/experiment.Config": "experiment"}
	var facts []string
	for _, object := range exported(publicPackages(t)) {
		if command := commands[nameOf(object)]; command != "" {
			facts = append(facts, keysOf(command, object.Type())...)
		}
	}
	released.Guard(t, "config.txt", facts)
}

// keysOf describes the YAML value that a type is read from, and all keys inside it.
func keysOf(path string, t types.Type) []string {
	switch underlying := t.Underlying().(type) {
	case *types.Pointer:
		return keysOf(path, underlying.Elem())
	case *types.Slice:
		return append(keysOf(path+"[]", underlying.Elem()), path+": list")
	case *types.Map:
		return append(keysOf(path+".*", underlying.Elem()), path+": map")
	case *types.Struct:
		return append(keysOfFields(path, t), path+": section")
	}
	if hasMethod(t, "UnmarshalText") {
		return []string{path + ": string"}
	}
	return []string{path + ": " + t.Underlying().String()}
}

func keysOfFields(path string, t types.Type) []string {
	structure, ok := t.Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	var facts []string
	for i := range structure.NumFields() {
		field := structure.Field(i)
		key, option, _ := strings.Cut(reflect.StructTag(structure.Tag(i)).Get("yaml"), ",")
		switch {
		case option == "inline", hasMethod(t, "UnmarshalYAML"): // which decodes into one of its fields
			facts = append(facts, keysOfFields(path, field.Type())...)
		case field.Exported() && key != "-":
			facts = append(facts, keysOf(path+"."+cmp.Or(key, strings.ToLower(field.Name())), field.Type())...)
		}
	}
	return facts
}

func hasMethod(t types.Type, name string) bool {
	return types.NewMethodSet(types.NewPointer(t)).Lookup(nil, name) != nil
}
