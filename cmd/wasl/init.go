package main

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wasl-nlp/wasl/internal/base/fault"
	"github.com/wasl-nlp/wasl/io/store"
)

//go:embed init.yaml
var configTemplate string

func newInitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init [FILE]",
		Short: "Write a commented config for wasl build",
		Long: `Init writes a config with the usual settings explained, to wasl.yaml unless a file is named,
or to standard output for "-".`,
		Example: `  wasl init --input 'news/*.txt.gz' && wasl build wasl.yaml
  wasl init nightly.yaml --input gs://corpora/news --output gs://models/news`,
		Args: cobra.MaximumNArgs(1),
	}
	inputs := cmd.Flags().StringArray("input", []string{"corpus"},
		"`file`, folder or pattern of Arabic text (repeatable)")
	output := cmd.Flags().String("output", "out", "`folder` for the builds")
	force := cmd.Flags().Bool("force", false, "replace the file if it exists")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		values := strings.NewReplacer("$INPUTS", yamlValue(*inputs), "$OUTPUT", yamlValue(*output))
		config := values.Replace(configTemplate)
		path := append(args, "wasl.yaml")[0]
		if path == "-" {
			_, err := fmt.Fprint(cmd.OutOrStdout(), config)
			return err
		}
		if _, err := store.Stat(cmd.Context(), path); err == nil && !*force {
			return fault.Invalid.Errorf("%s exists: name another file, or replace it with --force", path)
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fault.Invalid.Mark(err)
		}
		if _, err := store.WriteFile(cmd.Context(), path, []byte(config)); err != nil {
			return fault.Invalid.Errorf("writing %s: %w", path, err)
		}
		_, err := fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s, which reads %s. Edit it, then run: wasl build %[1]s\n",
			path, yamlValue(*inputs))
		return err
	}
	return cmd
}

// yamlValue writes strings as JSON, which YAML reads too, and which keeps a list on one line.
func yamlValue[T string | []string](value T) string {
	text, _ := json.Marshal(value) // strings always encode
	return string(text)
}
