package analyserfile

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/base/testenv"
)

func TestAWrongFileIsNamed(t *testing.T) {
	for _, name := range []string{"absent", "in/text.txt", "rescoring.json"} {
		path := testenv.Stored(t, name)
		_, modelErr := Open(t.Context(), path)
		_, affixErr := OpenAffixes(t.Context(), path)
		for _, err := range []error{modelErr, affixErr} {
			if err == nil || !strings.Contains(err.Error(), path) ||
				errors.Is(err, fs.ErrNotExist) != (name == "absent") {
				t.Errorf("%s: got %v", name, err)
			}
		}
	}
}
