package configfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

// Read lays a file over a config, and refuses keys that it does not know. Inner are the structs that
// the config's own unmarshalers decode, so that errors can list their keys too.
func Read[T any](ctx context.Context, path string, config *T, inner ...reflect.Type) error {
	data, err := store.ReadFile(ctx, path)
	if err != nil {
		return fault.Invalid.Errorf("reading the config: %w", err)
	}
	if data, err = toUTF8(ctx, path, data); err != nil {
		return fault.Invalid.Mark(err)
	}
	decoder, err := decode(data, config)
	if err != nil {
		decoder, err = decode(withPlainNumbers(data), config)
	}
	if err != nil {
		return fault.Invalid.Errorf("%s: %s", path, explainYAML(err, append(inner, reflect.TypeFor[T]())))
	}
	if hasMore(decoder) {
		return fault.Invalid.Errorf("%s: a config is one YAML document: remove the --- between its settings", path)
	}
	return nil
}

func decode(data []byte, config any) (*yaml.Decoder, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	decoder.KnownFields(true)
	if err := decoder.Decode(config); !errors.Is(err, io.EOF) {
		return decoder, err
	}
	return decoder, nil
}

// hasMore reports whether anything but empty documents is left to decode.
func hasMore(decoder *yaml.Decoder) bool {
	for {
		var rest any
		if err := decoder.Decode(&rest); err != nil || rest != nil {
			return !errors.Is(err, io.EOF)
		}
	}
}

// explainYAML puts the decoder's complaints, which name Go types, in a user's terms.
func explainYAML(err error, types []reflect.Type) string {
	typeErr, ok := errors.AsType[*yaml.TypeError](err)
	if !ok {
		return strings.TrimPrefix(err.Error(), "yaml: ")
	}
	keys := map[string][]string{}
	for _, t := range types {
		collectKeys(t, t.String(), keys)
	}
	unknownKey := regexp.MustCompile(`^(line \d+): field (.*) not found in type (\S+)$`)
	notAList := regexp.MustCompile("^(line \\d+): cannot unmarshal !!(?:str|int) `.*` into \\[\\]")
	for i, message := range typeErr.Errors {
		if m := unknownKey.FindStringSubmatch(message); m != nil {
			typeErr.Errors[i] = fmt.Sprintf("%s: unknown key %q: the keys here are %s",
				m[1], m[2], strings.Join(keys[m[3]], ", "))
		} else if m := notAList.FindStringSubmatch(message); m != nil {
			typeErr.Errors[i] = m[1] + ": this key takes a list: write it in brackets, like [a, b]"
		}
	}
	return strings.Join(typeErr.Errors, "; ")
}

// collectKeys lists the keys of a struct under owner, and those of the structs inside it under their own names.
func collectKeys(t reflect.Type, owner string, keys map[string][]string) {
	for field := range t.Fields() {
		name, option, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		inner := field.Type
		if inner.Kind() == reflect.Slice || inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		switch {
		case option == "inline":
			collectKeys(inner, owner, keys)
		case name != "" && name != "-":
			keys[owner] = append(keys[owner], name)
			if inner.Kind() == reflect.Struct && keys[inner.String()] == nil {
				collectKeys(inner, inner.String(), keys)
			}
		}
	}
}
