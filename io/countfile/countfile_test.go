package countfile_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wasl-nlp/wasl/internal/lm/counts"
	"github.com/wasl-nlp/wasl/io/countfile"
)

func sample(t testing.TB) []byte {
	t.Helper()
	text, path := counts.NewText(3, 0), filepath.Join(t.TempDir(), "counts")
	text.AddLine([]byte("في البيت في"))
	_, err := countfile.Write(t.Context(), path, countfile.Description{Settings: countfile.Settings{Order: 3}},
		text.WriteRun)
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// read returns the number of tokens that a file counts.
func read(t *testing.T, path string, data []byte) (uint64, error) {
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := countfile.Open(t.Context(), path)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	words, err := file.Vocabulary()
	if err != nil {
		return 0, err
	}
	if _, err := file.Offsets([]int{0, words.Len()}); err != nil {
		return 0, err
	}
	return words.Tokens(), file.Verify()
}

func TestEveryDamagedByteIsNoticed(t *testing.T) {
	data, path := sample(t), filepath.Join(t.TempDir(), "counts")
	if tokens, err := read(t, path, data); tokens != 3 || err != nil {
		t.Fatalf("got %d tokens, %v", tokens, err)
	}
	for i := range data {
		data[i] ^= 0x10
		if _, err := read(t, path, data); err == nil || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("byte %d: got %v", i, err)
		}
		data[i] ^= 0x10
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(sample(f))
	path := filepath.Join(f.TempDir(), "counts")
	f.Fuzz(func(t *testing.T, data []byte) {
		if _, err := read(t, path, data); err != nil && !strings.HasPrefix(err.Error(), path) {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
