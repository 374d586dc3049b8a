package models

import "slices"

// Rules is all that decides permissions in one place of a guild: the guild itself, or one of its channels.
type Rules struct {
	GuildID    ID                 `json:"guild"`
	OwnerID    ID                 `json:"owner"`
	Roles      map[ID]Permissions `json:"roles"`
	Overwrites []Overwrite        `json:"overwrites,omitempty"`
}

// Permissions is the one permission calculation: owner, roles, administrator, overwrites, then timeout.
func (r *Rules) Permissions(accountID ID, roleIDs []ID, timedOut bool) Permissions {
	held := r.Roles[r.GuildID]
	for _, id := range roleIDs {
		held |= r.Roles[id]
	}
	if accountID == r.OwnerID || held.Has(Administrator) {
		return AllPermissions
	}

	var everyone, roles, member Overwrite
	for _, o := range r.Overwrites {
		switch {
		case o.Type == MemberOverwrite:
			if o.ID == accountID {
				member = o
			}
		case o.ID == r.GuildID:
			everyone = o
		case slices.Contains(roleIDs, o.ID):
			roles.Allow |= o.Allow
			roles.Deny |= o.Deny
		}
	}
	for _, o := range [...]Overwrite{everyone, roles, member} {
		held = held&^o.Deny | o.Allow&^Administrator
	}

	if timedOut {
		held &= ViewChannel | ReadMessageHistory
	}
	return held
}

// GrantsEveryone reports whether every present and future member holds need here, whatever their roles.
func (r *Rules) GrantsEveryone(need Permissions) bool {
	denies := func(o Overwrite) bool { return o.Deny&need != 0 }
	return r.Roles[r.GuildID].Has(need) && !slices.ContainsFunc(r.Overwrites, denies)
}

// Narrow returns the least rules that give the same answers about bits, small enough to travel with an event.
func (r *Rules) Narrow(bits Permissions) *Rules {
	narrow := &Rules{GuildID: r.GuildID, OwnerID: r.OwnerID, Roles: map[ID]Permissions{}}
	for id, held := range r.Roles {
		if held &= bits | Administrator; held != 0 {
			narrow.Roles[id] = held
		}
	}
	for _, o := range r.Overwrites {
		o.Allow, o.Deny = o.Allow&bits, o.Deny&bits
		if o.Allow|o.Deny != 0 {
			narrow.Overwrites = append(narrow.Overwrites, o)
		}
	}
	return narrow
}
