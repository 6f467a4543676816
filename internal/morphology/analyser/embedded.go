package analyser

import (
	_ "embed"
	"sync"
)

//go:generate go run ../../../tools/analysers -data $WASL_DATA -output .

var (
	//go:embed embedded.model
	embeddedModel []byte
	//go:embed dialect.model
	dialectModel []byte // the sections that differ
)

var embedded = sync.OnceValues(func() (*Model, error) { return Decode("the embedded model", embeddedModel) })

var dialect = sync.OnceValues(func() (*Model, error) {
	standard, err := embedded()
	if err != nil {
		return nil, err
	}
	return decodeOver("the embedded dialect model", dialectModel, *standard)
})

// Embedded returns the model of the standard language that ships with Wasl.
func Embedded() (*Model, error) { return embedded() }

// Dialect returns the model that ships with Wasl for Egyptian, Gulf, Iraqi and Levantine text.
func Dialect() (*Model, error) { return dialect() }
