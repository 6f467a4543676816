package stage

import (
	"encoding/gob"
	"reflect"
	"strings"
	"testing"
)

type note struct {
	Text  string
	Extra any
}

type extra struct{ N int }

func TestDecodersAreReusedSafely(t *testing.T) {
	gob.Register(extra{})
	long := strings.Repeat("x", 70_000)
	for _, want := range []note{{Text: "a"}, {}, {Text: long}, {Extra: extra{1}}, {Extra: extra{2}}, {Text: "b"}} {
		if got, err := decode[note](mustEncode(want)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %.20v, %v; want %.20v", got, err, want)
		}
	}
	whole := mustEncode(note{Text: "a"})
	for size := range whole {
		if _, err := decode[note](whole[:size]); err == nil {
			t.Errorf("%d of %d bytes were decoded", size, len(whole))
		}
	}
}
