package tool

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"
	"golang.org/x/sys/unix"

	"tdsdft/format"
	"tdsdft/internal/command"
	"tdsdft/internal/fault"
	"tdsdft/internal/settings"
	"tdsdft/stages/internal/job"
)

func startCommand() command.Spec {
	return command.Spec{
		Name: "start", Summary: "check a run, lock its folder and become the command that runs it (make calls this)", Args: "-- COMMAND...",
		Examples: []string{"tdsdft start --for spectrum --sys Si5H12 -- make -f workflows/make/stages.mk spectrum"},
		Stage:    settings.EveryStage,
		Flags:    []cli.Flag{goalFlag()},
		Run:      start,
	}
}

func start(_ context.Context, call *command.Call) error {
	if len(call.Args) == 0 {
		return fault.Inputf("name the command to run after --")
	}
	program, err := exec.LookPath(call.Args[0])
	if err != nil {
		return fault.Inputf("%w", err)
	}
	goal := call.Flags.String("for")
	p, err := newPlan(call.Settings, goal)
	if err != nil {
		return err
	}
	if err := p.check(call.Settings); err != nil {
		return err
	}
	call.Log.Printf("%s", p.headline())

	state := filepath.Join(p.Folder, job.StateFolder)
	lock, err := job.Lock(filepath.Join(state, "run.lock"), p.Folder, call.Log)
	if err != nil {
		return err
	}
	defer lock.Close()
	// The stages read this copy, so editing CONFIG does not change a run under way.
	config := filepath.Join(state, "settings.toml")
	if err := format.WriteFile(config, call.Settings.WriteConfig); err != nil {
		return err
	}
	if err := export(p.Folder, config, p.Batches[goal]); err != nil {
		return err
	}
	// Without close-on-exec, the command and its children hold the lock until the last of them ends.
	if _, err := unix.FcntlInt(lock.Fd(), unix.F_SETFD, 0); err != nil {
		return err
	}
	return syscall.Exec(program, call.Args, os.Environ())
}

// export sets the environment that workflows/make/stages.mk describes.
func export(folder, config string, batches int) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	labels := make([]string, batches)
	for i := range labels {
		labels[i] = fmt.Sprintf("%03d", i)
	}
	for name, value := range map[string]string{
		"TDSDFT_BIN": filepath.Dir(self), "TDSDFT_FOLDER": folder, "TDSDFT_CONFIG": config, "TDSDFT_BATCHES": strings.Join(labels, " "),
	} {
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	return nil
}
