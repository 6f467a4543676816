package corpus

import (
	"encoding/json"
	"testing"

	"pgregory.net/rapid"
)

func TestUnescapeAgreesWithTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`(u|في |\\["\\/bfnrt]|\\u06[0-9a-fA-F]{2}|\\ud83d|\\uDE00){0,12}`).Draw(t, "text")
		var want string
		if err := json.Unmarshal([]byte(`"`+text+`"`), &want); err != nil || string(unescapeJSON([]byte(text))) != want {
			t.Fatalf("got %q, want %q: %v", unescapeJSON([]byte(text)), want, err)
		}
	})
}
