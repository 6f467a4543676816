package main

// analyserUsage describes a flag that names an analyser's model.
func analyserUsage(usual string) string {
	return "analyser: a `file` from 'wasl train', or dialect for the embedded one of dialects (default: " + usual + ")"
}

const (
	standardAnalyser = "the embedded one"
	buildsAnalyser   = "the build's, or the embedded one"
)
