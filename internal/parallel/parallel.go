// Package parallel spreads independent work over the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns how many workers [Each] uses at most.
func Workers() int { return runtime.GOMAXPROCS(0) }

// Each calls do for each task from 0 to count−1, and waits. Calls with the same
// worker number never overlap, so they may share scratch space.
func Each(count int, do func(worker, task int)) {
	var next atomic.Int64 // the first task that no worker has taken
	work := func(worker int) {
		for {
			task := int(next.Add(1) - 1)
			if task >= count {
				return
			}
			do(worker, task)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(Workers(), count); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0) // the caller's goroutine is worker 0
	group.Wait()
}
