package api

import (
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv/released"
)

func TestReleasedGoNamesStay(t *testing.T) {
	released.Guard(t, "go.txt", surfaceOf(publicPackages(t)).facts)
}
