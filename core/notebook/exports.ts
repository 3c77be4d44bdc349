// The files that the page's menus offer. They are made in a worker.
import { type CodeLanguage, writeController } from '../formats/controller/index.ts';
import { variableName } from '../formats/names.ts';
import { type MatrixData, writeCsv, writeLatex, writeMat } from '../formats/write/matrix.ts';
import { controllerOf } from '../language/methods/controller.ts';
import { type Design, fromMatrix } from '../language/values/index.ts';
import { Matrix } from '../linalg/index.ts';

export type ExportRequest = { name: string } & (
  | { format: 'csv' | 'tex' | 'mat'; subject: MatrixData }
  | { format: CodeLanguage; subject: MatrixData | Design }
);

export interface ExportedFile {
  fileName: string;
  content: string | Uint8Array<ArrayBuffer>;
}

export function exportFile({ name, format, subject }: ExportRequest): ExportedFile {
  const fileName = `${variableName(name, 'data')}.${format}`;
  if (format === 'csv') return { fileName, content: writeCsv(subject) };
  if (format === 'tex') return { fileName, content: writeLatex(subject) };
  if (format === 'mat') return { fileName, content: writeMat(subject, name) };
  const value =
    'method' in subject
      ? subject
      : fromMatrix(new Matrix(subject.rows, subject.columns, subject.re));
  const code = writeController(controllerOf(value, name), format);
  return { fileName: code.fileName, content: code.text };
}
