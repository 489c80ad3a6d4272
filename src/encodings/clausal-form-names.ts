/** T_Ts, T_M (which for a negated formula is T_m) and T_u of Li, Manyà, Soler and Vidal. */
export const CLAUSAL_FORMS = ['tseitin', 'selector', 'uniform'] as const;
export type ClausalForm = (typeof CLAUSAL_FORMS)[number];
