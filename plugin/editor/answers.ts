// All that a page can ask of the disk. It names presets, never files.
import { rmSync } from 'node:fs';
import { aboutFile, ExistsError } from '../../presets/files.ts';
import { findUserPreset, listUserPresets, saveUserPreset } from '../../presets/library.ts';
import type { Answers, Question } from '../../protocol/editor.ts';
import { fromVstPreset, toVstPreset } from '../vstpreset.ts';

function save({ preset, overwrite }: Extract<Question, { type: 'save' }>): Answers['save'] {
  try {
    saveUserPreset(preset, { overwrite });
    return { saved: true };
  } catch (error) {
    if (error instanceof ExistsError) return { saved: false };
    throw error;
  }
}

function remove(name: string): null {
  const file = findUserPreset(name)?.file;
  try {
    if (file) rmSync(file);
    return null;
  } catch (error) {
    throw aboutFile(file ?? name, error);
  }
}

function answerTo(question: Question): Answers[Question['type']] {
  switch (question.type) {
    case 'list': {
      const { presets, faults } = listUserPresets();
      return { presets: presets.map(({ preset }) => preset), faults };
    }
    case 'save':
      return save(question);
    case 'delete':
      return remove(question.name);
    case 'toVstPreset':
      return { base64: Buffer.from(toVstPreset(question.preset)).toString('base64') };
    case 'fromVstPreset':
      return fromVstPreset(Buffer.from(question.base64, 'base64'), question.name);
  }
}

export function answer(question: Question): { answer: unknown } | { error: string } {
  try {
    return { answer: answerTo(question) };
  } catch (error) {
    return { error: (error as Error).message };
  }
}
