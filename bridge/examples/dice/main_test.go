package main

import (
	"testing"

	"github.com/guildhall-chat/guildhall/bridge/bottest"
)

func TestRolling(t *testing.T) {
	session, err := newBot("")
	if err != nil {
		t.Fatal(err)
	}
	hall := bottest.New(t)
	hall.Use(session) // Or, as a program: hall.Run("go", "run", ".")
	ana, bo := hall.Person("ana"), hall.Person("bo")

	ana.Command("roll", bottest.Options{"sides": 6}).Expect("d6: ").Press("Again").Expect("d6: ")

	form := bo.Expect("d6: ").Press("Another die")
	form.Submit(bottest.Fields{"Sides": "20"}).Expect("d20: ")

	if refusal := ana.Command("roll", bottest.Options{"sides": 1}).Expect("2 to 1000 sides"); !refusal.Ephemeral {
		t.Error("everyone can see the refusal")
	}
}
