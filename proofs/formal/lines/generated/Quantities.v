(** Written by `make formal-statements` from the claims in proofs/. Do not edit. *)

Set Warnings "-notation-overridden,-ambiguous-paths".
From mathcomp Require Import all_ssreflect all_algebra.
From Ising Require Import Statement lines.Plane.
Import Num.Theory.
Local Open Scope ring_scope.

Section AnyPlane.
Context {F : numClosedFieldType} {p : plane F}.

Definition exp_2Kv : F := (1 + dual t) / (1 - dual t).
(** tanh(a/2), where x = exp a. *)
Definition tanh_half_of (x : F) : F := (x - 1) / (1 + x).
Definition lam : F := 1 / (k * sn (u - eta) * sn (u + eta)).
Definition zeta : F := sn (u + eta) / sn (u - eta).
(** cosh a, where x = exp a. *)
Definition cosh_of (x : F) : F := x / 2 + 1 / (2 * x).
(** cos a, where x = exp ia. *)
Definition cos_of (x : F) : F := cosh_of x.
Definition exp_2Kh : F := (1 + z) / (1 - z).
(** sinh a, where x = exp a. *)
Definition sinh_of (x : F) : F := x / 2 - 1 / (2 * x).
(** cn/sn. *)
Definition cs (x : argument) : F := cn x / sn x.
(** 1/sn. *)
Definition ns (x : argument) : F := 1 / sn x.
(** dn/sn. *)
Definition ds (x : argument) : F := dn x / sn x.
(** exp(i am x), by (II.3). *)
Definition exp_i_am (x : argument) : F := cn x + 'i * sn x.
(** tan(a/2), where x = exp ia. *)
Definition tan_half_of (x : F) : F := - 'i * tanh_half_of x.
(** sin a, where x = exp ia. *)
Definition sin_of (x : F) : F := - 'i * sinh_of x.
Definition chi : F := 2 * plus zeta + 2.
Definition lam_n : F := t * z.
Definition lam_c : F := t / z.
Definition lam_s : F := 1 / (t * z).
Definition lam_d : F := z / t.
Definition zeta_s : F := 1 / (dual t * dual z).
Definition zeta_c : F := dual z / dual t.
Definition zeta_d : F := dual t / dual z.
(** 1. *)
Definition nn (x : argument) : F := 1.
End AnyPlane.

Ltac write_out := cbv [dual plus minus exp_2Kv tanh_half_of lam zeta cosh_of cos_of exp_2Kh sinh_of
    cs ns ds exp_i_am tan_half_of sin_of chi lam_n lam_c lam_s lam_d zeta_s zeta_c zeta_d nn].
