package released

import (
	"strings"
	"testing"
)

func TestCompare(t *testing.T) {
	const release = `io/x.Open: func(string) ({internal/a.Model})
io/x.Save: func({internal/a.Model}) (error)
{internal/a.Model}: struct
{internal/a.Model}.Header: field {internal/a.Header}
{internal/a.Header}.Order: field int`
	for _, test := range []struct{ name, old, new, want string }{
		{"a type moves and is renamed", "internal/a.Model", "internal/b/c.Table", ""},
		{"a field is added", ": struct", ": struct\n{internal/a.Model}.Name: field string", ""},
		{"a function goes", "x.Save", "x.Store", "io/x.Save is gone"},
		{"a parameter is added", "func(string)", "func(string, int)", "io/x.Open has changed"},
		{"one type becomes two", "func({internal/a.Model})", "func({internal/a.Other})", "io/x.Save has changed"},
		{"a field of a field goes", ".Order", ".N", "{internal/a.Header}.Order is gone"},
		{"a field of a field changes", "field int", "field uint", "{internal/a.Header}.Order has changed"},
	} {
		current := strings.ReplaceAll(release, test.old, test.new)
		got := strings.Join(Compare(strings.Split(release, "\n"), strings.Split(current, "\n")), "\n")
		if !strings.HasPrefix(got, test.want) || (got == "") != (test.want == "") {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}
