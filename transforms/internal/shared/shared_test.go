package shared

import (
	"errors"
	"testing"
)

type model struct{ closed bool }

func (m *model) Close() error {
	m.closed = true
	return nil
}

func TestAValueLivesAsLongAsItsUsers(t *testing.T) {
	open := func() (*model, error) { return new(model), nil }
	first, releaseFirst, _ := Acquire("a", open)
	second, releaseSecond, _ := Acquire("a", open)
	other, releaseOther, _ := Acquire("b", open)
	t.Cleanup(func() { _ = releaseOther() })
	if first != second || first == other {
		t.Fatal("values are not shared by key")
	}
	if err := releaseFirst(); err != nil || first.closed {
		t.Fatalf("a value in use was closed: %v", err)
	}
	if err := releaseSecond(); err != nil || !first.closed {
		t.Fatalf("the last user left the value open: %v", err)
	}
	later, releaseLater, _ := Acquire("a", open)
	t.Cleanup(func() { _ = releaseLater() })
	if later == first {
		t.Error("a closed value was handed out again")
	}
}

func TestAFailureIsNotRemembered(t *testing.T) {
	missing := errors.New("missing")
	if _, _, err := Acquire("c", func() (int, error) { return 0, missing }); !errors.Is(err, missing) {
		t.Fatalf("got %v", err)
	}
	value, release, err := Acquire("c", func() (int, error) { return 7, nil })
	if value != 7 || err != nil {
		t.Fatalf("got %d, %v", value, err)
	}
	t.Cleanup(func() { _ = release() })
}
