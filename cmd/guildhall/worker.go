package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/guildhall-chat/guildhall/configs"
	"github.com/guildhall-chat/guildhall/jobs"
)

func newWorkerCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "worker",
		Short: "Run jobs only: webhooks, message delivery, claims and sweeps",
		Long:  "Run jobs only. Give it the server's settings; beside a server with private databases, it uses those.",
		Args:  cobra.NoArgs,
	}
	configs.AddFlags(command.Flags())
	command.RunE = func(command *cobra.Command, _ []string) error {
		settings, log, err := loadSettings(command)
		if err != nil {
			return err
		}
		if borrow(&settings); settings.DatabaseURL == "" || settings.RedisURL == "" {
			return errors.New("a worker needs its server's databases; " +
				"start \"guildhall serve\" on this data folder first, or set GUILDHALL_DATABASE_URL and GUILDHALL_REDIS_URL")
		}
		ctx, stop := untilSignalled(command.Context())
		defer stop()
		n, err := openNode(ctx, settings, log)
		if err != nil {
			return err
		}
		defer n.close()
		log.Info("working")
		return jobs.Run(ctx, n.Services)
	}
	return command
}
