// Package timelimit applies the --time-limit flag to a context.
package timelimit

import (
	"context"
	"time"
)

// Apply returns a context that ends after limit. A limit of 0 means no limit.
func Apply(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit <= 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}
