package api

import (
	"go/types"
	"testing"
)

// A caller who cannot write a type's name cannot declare a variable or a function with it, nor spell its constants.
func TestEveryTypeInAPublicSignatureCanBeNamed(t *testing.T) {
	packages := publicPackages(t)
	type value struct {
		of    types.Type
		exact string
	}
	named, constants := map[*types.TypeName]bool{}, map[value]bool{}
	for _, object := range exported(packages) {
		switch object := object.(type) {
		case *types.TypeName:
			if target, ok := types.Unalias(object.Type()).(*types.Named); ok {
				named[target.Obj()] = true
			}
		case *types.Const:
			constants[value{types.Unalias(object.Type()), object.Val().ExactString()}] = true
		}
	}
	surface := surfaceOf(packages)
	for _, reached := range surface.reached {
		name := reached.Obj()
		if !named[name] {
			t.Errorf("%s is in %s, and needs an alias in a public package", nameOf(name), surface.via[name])
		}
		for _, object := range exported([]*types.Package{name.Pkg()}) {
			constant, ok := object.(*types.Const)
			if ok && constant.Type() == reached && !constants[value{reached, constant.Val().ExactString()}] {
				t.Errorf("%s is a %s, and needs a constant in a public package", nameOf(constant), name.Name())
			}
		}
	}
}
