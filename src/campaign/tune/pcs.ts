/** The parameter space in the PCS format of SMAC 2.10 and later. */
import { OPTION_TABLES } from '../../portfolio/settings.js';
import type { Option } from '../../shared/engine/options.js';
import { isLogarithmic, parametersOf } from './space.js';

export function formatPcs(): string {
  return parametersOf(Object.keys(OPTION_TABLES))
    .map(({ owner, name, option }) => `${owner}.${name} ${domainOf(option)}\n`)
    .join('');
}

function domainOf(option: Option): string {
  if (option.type === 'flag' || option.type === 'choice') {
    const choices = option.type === 'flag' ? ['true', 'false'] : option.choices;
    return `categorical {${choices.join(', ')}} [${option.default}]`;
  }
  const scale = isLogarithmic(option) ? ' log' : '';
  return `${option.type} [${option.min}, ${option.max}] [${option.default}]${scale}`;
}
