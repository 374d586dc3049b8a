package core

import "github.com/guildhall-chat/guildhall/internal/social"

type socialServices struct {
	Social *social.Service
}

func (s *Services) wireSocial() {
	s.Social = social.New(s.Platform)
	s.Accounts.OnSuspension = social.FollowOwner
	s.Sweeps = append(s.Sweeps, Sweep{Name: "verify-x-claims", Schedule: s.Settings.ClaimCron, Run: s.Social.SweepClaims})
}
