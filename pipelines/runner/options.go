package runner

import (
	"cmp"
	"flag"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

// The names of the runners.
const (
	Direct   = "direct"
	Prism    = "prism"
	Flink    = "flink"
	Dataflow = "dataflow"
)

// Options say where a pipeline runs. The zero value runs it in this process.
type Options struct {
	// Name is that of a runner; empty means Direct.
	Name string `yaml:"name"`
	// Flags are Beam's own flags, without dashes: endpoint, parallelism, project and so on.
	// Spaces separate the values of a flag that may be repeated.
	Flags map[string]string `yaml:"flags"`
	// SharedDisk promises that a cluster's workers see local paths as this process does.
	SharedDisk bool `yaml:"shared_disk"`
	// Memory is how many bytes each worker process may use, as by [LimitMemory]; 0 sets no limit. A job takes
	// it from its own config.
	Memory int64 `yaml:"-"`
}

func (o Options) name() string { return cmp.Or(strings.ToLower(o.Name), Direct) }

// number returns a flag's value if it is a positive number, and 0 otherwise.
func (o Options) number(flag string) int {
	n, _ := strconv.Atoi(o.Flags[flag])
	return max(n, 0)
}

func (o Options) isSet(flag string) bool {
	set, _ := strconv.ParseBool(o.Flags[flag])
	return set
}

// backend returns the runner that the options name, if they are fit for it.
func (o Options) backend() (backend, error) {
	b, known := backends[o.name()]
	if !known {
		return b, fault.Invalid.Errorf("unknown runner %q: choose direct, prism, flink or dataflow", o.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Flags)) {
		if err := o.validateFlag(name); err != nil {
			return b, fault.Invalid.Mark(err)
		}
	}
	if b.validate == nil {
		return b, nil
	}
	return b, fault.Invalid.Mark(b.validate(o))
}

// checkVisible refuses a local path if the workers are on other machines.
func (o Options) checkVisible(path string) error {
	switch {
	case path == "" || !store.IsLocal(path):
		return nil
	case o.name() == Dataflow:
		return fault.Invalid.Errorf("%s is on this machine, where Dataflow's workers cannot reach it: use a gs:// path",
			path)
	case (o.environment() == docker || o.environment() == external) && !filepath.IsAbs(path):
		return fault.Invalid.Errorf("%s means nothing to workers that start in another folder: use a gs:// path, "+
			"or an absolute one on a shared disk", path)
	case o.name() == Direct || o.Flags["endpoint"] == "" || o.environment() == loopback || o.SharedDisk:
		return nil
	}
	return fault.Invalid.Errorf("%s is on this machine, where the cluster's workers may not reach it: "+
		"use a gs:// path, or pass --shared-disk if every worker mounts it at the same place", path)
}

// BeamFlags returns the flags that Options.Flags may set, sorted by name.
func BeamFlags() []*flag.Flag {
	var flags []*flag.Flag
	for _, name := range slices.Sorted(maps.Keys(flagOwners())) {
		if f := flag.Lookup(name); f != nil {
			flags = append(flags, f)
		}
	}
	return flags
}
