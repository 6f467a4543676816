package api

import (
	"fmt"
	"go/types"
	"iter"
	"strings"
)

// A surface is all that a program outside the module can use: the exported names, and the fields and methods of
// every type of ours that can be reached from them.
type surface struct {
	facts   []string
	reached []*types.Named
	via     map[*types.TypeName]string // the first subject to mention each type
	subject string                     // being described
}

func surfaceOf(packages []*types.Package) *surface {
	s := &surface{via: map[*types.TypeName]string{}}
	for _, object := range exported(packages) {
		s.add(nameOf(object), kindOf(object), object.Type())
	}
	for i := 0; i < len(s.reached); i++ { //nolint:intrange // addMembers appends to reached
		s.addMembers(s.reached[i])
	}
	return s
}

func kindOf(object types.Object) string {
	switch object.(type) {
	case *types.Const:
		return "const "
	case *types.Var:
		return "var "
	case *types.TypeName:
		return "type "
	}
	return ""
}

func (s *surface) add(subject, kind string, t types.Type) {
	s.subject = subject
	s.facts = append(s.facts, subject+": "+kind+s.describe(t))
}

func (s *surface) addMembers(named *types.Named) {
	owner := "{" + nameOf(named.Obj()) + "}"
	if _, isStruct := named.Underlying().(*types.Struct); isStruct {
		s.facts = append(s.facts, owner+": "+s.typeParams(named.TypeParams())+"struct")
		if types.Comparable(named) {
			s.facts = append(s.facts, owner+" ==: comparable")
		}
	} else {
		s.add(owner, s.typeParams(named.TypeParams()), named.Underlying())
	}
	for _, field := range fieldsOf(named) {
		// A field of an embedded struct may be hidden by another of its name.
		if found, _, _ := types.LookupFieldOrMethod(named, true, nil, field.Name()); found == field {
			s.add(owner+"."+field.Name(), "field ", field.Type())
		}
	}
	ofValue := types.NewMethodSet(named)
	for selection := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		method, kind := selection.Obj(), "method "
		if ofValue.Lookup(method.Pkg(), method.Name()) == nil {
			kind = "pointer method "
		}
		if method.Exported() {
			s.add(owner+"."+method.Name(), kind, method.Type())
		}
	}
}

// fieldsOf returns the exported fields of a struct and of the structs that it embeds.
func fieldsOf(t types.Type) []*types.Var {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	structure, ok := t.Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	var fields []*types.Var
	for field := range structure.Fields() {
		if field.Exported() {
			fields = append(fields, field)
		}
		if field.Embedded() {
			fields = append(fields, fieldsOf(field.Type())...)
		}
	}
	return fields
}

// describe writes a type without what callers cannot depend on: aliases, and the names of parameters.
func (s *surface) describe(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return s.describeNamed(t)
	case *types.TypeParam:
		return fmt.Sprintf("T%d", t.Index())
	case *types.Pointer:
		return "*" + s.describe(t.Elem())
	case *types.Slice:
		return "[]" + s.describe(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), s.describe(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", s.describe(t.Key()), s.describe(t.Elem()))
	case *types.Chan:
		directions := [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}
		return directions[t.Dir()] + s.describe(t.Elem())
	case *types.Signature:
		return s.describeSignature(t)
	case *types.Struct:
		return "struct{" + join(t.Fields(), func(f *types.Var) string { return s.describeMember(f) }) + "}"
	case *types.Interface:
		if !t.IsMethodSet() {
			return t.String()
		}
		return "interface{" + join(t.Methods(), func(m *types.Func) string { return s.describeMember(m) }) + "}"
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // the same for byte and uint8
	default:
		return t.String()
	}
}

func (s *surface) describeNamed(t *types.Named) string {
	name := nameOf(t.Obj())
	if isOurs(t.Obj()) {
		name = "{" + name + "}"
		if s.via[t.Obj()] == "" {
			s.via[t.Obj()] = s.subject
			s.reached = append(s.reached, t.Origin())
		}
	}
	if t.TypeArgs().Len() > 0 {
		name += "[" + join(t.TypeArgs().Types(), s.describe) + "]"
	}
	return name
}

func (s *surface) describeMember(member types.Object) string {
	if !member.Exported() {
		return "unexported"
	}
	return member.Name() + " " + s.describe(member.Type())
}

func (s *surface) describeSignature(t *types.Signature) string {
	variable := func(v *types.Var) string { return s.describe(v.Type()) }
	text := "func" + s.typeParams(t.TypeParams()) + "(" + join(t.Params().Variables(), variable)
	if t.Variadic() {
		text += "..."
	}
	if t.Results().Len() > 0 {
		text += ") (" + join(t.Results().Variables(), variable)
	}
	return text + ")"
}

func (s *surface) typeParams(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	return "[" + join(list.TypeParams(), func(p *types.TypeParam) string { return s.describe(p.Constraint()) }) + "]"
}

func join[T any](items iter.Seq[T], describe func(T) string) string {
	var texts []string
	for item := range items {
		texts = append(texts, describe(item))
	}
	return strings.Join(texts, ", ")
}
