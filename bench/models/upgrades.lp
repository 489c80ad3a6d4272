% The model of upgrades.ts.
{ in(P, V) : version(P, V) } 1 :- newest(P, _).
present(P) :- in(P, _).

:- in(P, V), needs(P, V, Q, From, To), not in(Q, W) : W = From..To.
:- in(P, V), conflicts(P, V, Q), present(Q).
:- requested(P), not present(P).

#minimize { 1@3, P : installed(P), not present(P) }.
#minimize { 1@2, P : present(P), newest(P, V), not in(P, V) }.
#minimize { 1@1, P : present(P), not installed(P) }.
