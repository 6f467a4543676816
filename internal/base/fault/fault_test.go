package fault

import (
	"errors"
	"fmt"
	"io/fs"
	"testing"
)

func TestAKindSurvivesWrappingAndHidesNothing(t *testing.T) {
	err := fmt.Errorf("building: %w", Busy.Errorf("locking: %w", fs.ErrExist))
	if !errors.Is(err, Busy) || errors.Is(err, Invalid) || !errors.Is(err, fs.ErrExist) {
		t.Errorf("%v has the wrong kind, or has lost its cause", err)
	}
	if got, want := err.Error(), "building: locking: file already exists"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if err := Invalid.Mark(nil); err != nil {
		t.Errorf("marking nil gave %v", err)
	}
}
