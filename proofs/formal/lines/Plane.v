(** The hypotheses under which the identities in sn, cn and dn are proved.

    Nothing is assumed of all arguments at once, since the true functions have poles. Each theorem
    names the points at which it needs the quadratic relations and the addition theorems. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement.
Import Num.Theory.
Local Open Scope ring_scope.

(** F is any field like ℂ. The arguments form any abelian group, such as ℂ again; a *+ 2 is 2a. *)
Class plane (F : numClosedFieldType) := {
  argument : zmodType;
  sn : argument -> F;  cn : argument -> F;  dn : argument -> F;
  z : F;  t : F;  k : F;
  u : argument;  v : argument;  eta : argument;
  half_iK' : argument }.

Section Hypotheses.
Context {F : numClosedFieldType} {p : plane F}.

(** (II.13) *)
Definition tilde (a : argument) := half_iK' - a.

(** (II.4), at a. *)
Definition quadratic a := sn a ^+ 2 + cn a ^+ 2 = 1 /\ k ^+ 2 * sn a ^+ 2 + dn a ^+ 2 = 1.

(** The addition theorems (DLMF 22.8) for sum = a + b, where b has the values s, c and d. *)
Definition addition a (s c d : F) sum :=
  let divisor := 1 - k ^+ 2 * sn a ^+ 2 * s ^+ 2 in
  [/\ divisor != 0,
      sn sum = (sn a * c * d + s * cn a * dn a) / divisor,
      cn sum = (cn a * c - sn a * s * dn a * d) / divisor
    & dn sum = (dn a * d - k ^+ 2 * sn a * s * cn a * c) / divisor].

Definition adds a b := addition a (sn b) (cn b) (dn b) (a + b).
Definition subtracts a b := addition a (- sn b) (cn b) (dn b) (a - b).
Definition doubles a := addition a (sn a) (cn a) (dn a) (a *+ 2).
Definition mirrors a := addition half_iK' (- sn a) (cn a) (dn a) (tilde a).

(** At iK'/2, sn = i/√k, cn = √(1 + 1/k) and dn = √(1 + k) (DLMF 22.5). Without the roots: *)
Definition values_at_half_iK' :=
  [/\ k * sn half_iK' ^+ 2 = -1,
      cn half_iK' = - 'i * sn half_iK' * dn half_iK'
    & dn half_iK' ^+ 2 = 1 + k].

(** (I.4) for ferromagnetic couplings, and (II.8). *)
Definition couplings := [/\ 0 < z < 1, 0 < t < 1 & k = minus t / minus z].

(** (II.9). For 0 < η/i < K'/2, cn 2η and dn 2η are positive. *)
Definition eta_of_couplings :=
  [/\ sn (eta *+ 2) = 1 / ('i * minus t), 0 < cn (eta *+ 2) & 0 < dn (eta *+ 2)].
End Hypotheses.
