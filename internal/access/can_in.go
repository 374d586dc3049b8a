package access

import "github.com/guildhall-chat/guildhall/models"

// CanIn reports whether the guild has a channel with this id that the actor can see, and where they hold need.
func (s *Scope) CanIn(channelID models.ID, need models.Permissions) bool {
	channel := s.Guild.Channel(channelID)
	return channel != nil && s.PermissionsIn(channel).Has(models.ViewChannel|need)
}
