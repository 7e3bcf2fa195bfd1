import type { LucideIcon } from 'lucide-preact';
import type { ButtonHTMLAttributes, VNode } from 'preact';
import { tip } from './tooltip.tsx';

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  Icon: LucideIcon;
  label: string;
  /** The tooltip, where the label alone does not say enough. */
  help?: string;
}

export const IconButton = ({ Icon, label, help = label, ...attributes }: Props): VNode => (
  <button class="icon-button" aria-label={label} {...tip({ text: help })} {...attributes}>
    <Icon />
  </button>
);
