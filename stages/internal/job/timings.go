package job

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"syscall"
)

// noteTime adds a line to timings.tsv. Times stay out of the artifacts, so that
// equal results are equal files.
func (j *Job) noteTime(seconds float64) {
	batch := "-"
	if j.stage.Batched {
		batch = strings.TrimPrefix(j.name, j.stage.Stem+"-")
	}
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on bad arguments
	busy := float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
	f, err := os.OpenFile(j.InFolder("timings.tsv"), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err == nil {
		_, err = fmt.Fprintf(f, "%s\t%s\t%.2f\t%d\t%.2f\t%d\n", j.stage.Name, batch, seconds, j.Pool.Workers(), busy, usage.Maxrss>>10)
		err = errors.Join(err, f.Close())
	}
	if err != nil {
		j.Log.Warnf("the time taken is not recorded: %v", err)
	}
}
