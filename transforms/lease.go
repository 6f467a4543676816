package transforms

// A lease is a DoFn's hold on a model that all DoFns of a worker share.
type lease struct{ release func() error }

// Teardown is also called after a Setup that failed.
func (l *lease) Teardown() error {
	if l.release == nil {
		return nil
	}
	return l.release()
}
