//go:build !linux && !darwin

package jobs

func resourceLimits() []uint64 { return nil }
