// Shorthands that let a test name a format by its id.
import { FORMATS, formatById } from '../../core/files/registry';
import * as model from '../../core/model/song';
import * as assembler from '../../core/song/assembly/assemble';
import { AnalysedText } from '../../core/song/assembly/language/analysed-text';

export const looseSong = (id, bytes, entry = 0) => model.looseSong(formatById(id), bytes, entry);
export const assemble = (text, options = {}) => assembler.assemble(text, { formats: FORMATS, ...options });
export const analysedText = (text, options = {}) => new AnalysedText(text, { formats: FORMATS, ...options });
