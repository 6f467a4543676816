package runner

import (
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"

	"github.com/wasl-nlp/wasl/internal/base/fault"
)

// flagOwners says which runners heed each of Beam's flags. Those that it leaves
// out would return before the pipeline has run, as --async does, or are internal.
var flagOwners = sync.OnceValue(func() map[string][]string {
	owners := map[string][]string{}
	own := func(names string, runners ...string) {
		for _, name := range strings.Fields(names) {
			owners[name] = runners
		}
	}
	own(`job_name experiments worker_binary environment_config resource_hints`, Prism, Flink, Dataflow)
	own(`endpoint environment_type parallelism retain_docker_containers`, Prism, Flink)
	own(`project region zone staging_location temp_location labels dry_run
		num_workers max_num_workers autoscaling_algorithm number_of_worker_harness_threads flexrs_goal
		worker_machine_type machine_type min_cpu_platform worker_region worker_zone
		disk_size_gb disk_type disk_provisioned_iops disk_provisioned_throughput_mibps
		network subnetwork use_public_ips no_use_public_ips service_account_email dataflow_kms_key
		sdk_container_image sdk_harness_container_image_override dataflow_container_base_repository
		dataflow_endpoint dataflow_service_options element_processing_timeout cpu_profiling`, Dataflow)
	return owners
})

// Repeatable reports whether one of Beam's flags takes several values.
func Repeatable(name string) bool {
	return name == "resource_hints" || name == "sdk_harness_container_image_override"
}

func (o Options) validateFlag(name string) error {
	owners := flagOwners()[name]
	if owners == nil || flag.Lookup(name) == nil {
		return fmt.Errorf("%q is not one of Beam's flags that Wasl passes on: `wasl help runners` lists them", name)
	}
	if !slices.Contains(owners, o.name()) {
		return fmt.Errorf("--%s means nothing to the %s runner: add --runner %s",
			name, o.name(), owners[min(1, len(owners)-1)])
	}
	if err := parseLike(flag.Lookup(name), o.Flags[name]); err != nil {
		return fmt.Errorf("--%s cannot be %q: %w", name, o.Flags[name], err)
	}
	return nil
}

// parseLike tries a value on a flag's type without setting the flag.
func parseLike(f *flag.Flag, value string) (err error) {
	if getter, ok := f.Value.(flag.Getter); ok {
		switch getter.Get().(type) {
		case bool:
			_, err = strconv.ParseBool(value)
		case int, int64:
			_, err = strconv.Atoi(value)
		case time.Duration:
			_, err = time.ParseDuration(value)
		}
	}
	return err
}

// globalFlags guards Beam's flags, which belong to the whole process.
var globalFlags sync.Mutex

// withFlags has Beam's flags set while use runs. Beam panics on some values.
func withFlags(values map[string]string, use func() error) (err error) {
	globalFlags.Lock()
	defer globalFlags.Unlock()
	defer func() {
		if refusal := recover(); refusal != nil {
			err = fault.Invalid.Errorf("the runner refuses its flags: %v", refusal)
		}
	}()
	hints, overrides := jobopts.ResourceHints, jobopts.SdkHarnessContainerImageOverrides
	defer func() { jobopts.ResourceHints, jobopts.SdkHarnessContainerImageOverrides = hints, overrides }()
	for name, value := range values {
		parts := []string{value}
		f := flag.Lookup(name)
		if Repeatable(name) {
			parts = strings.Fields(value)
		} else {
			defer func(before string) { _ = f.Value.Set(before) }(f.Value.String())
		}
		for _, part := range parts {
			if err := flag.Set(name, part); err != nil {
				return err
			}
		}
	}
	return use()
}
