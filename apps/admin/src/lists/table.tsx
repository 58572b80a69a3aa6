import type { ReactNode } from 'react';

/** Each heading, and what a row shows under it. */
export type Columns<Row> = Record<string, (row: Row) => ReactNode>;

interface TableProps<Row> {
  rows: readonly Row[];
  columns: Columns<Row>;
  /** Shown in place of a table without rows. */
  empty?: string;
}

/** On a narrow screen each row is a block, whose cells carry their headings. */
export function Table<Row extends object>({ rows, columns, empty }: TableProps<Row>): ReactNode {
  if (rows.length === 0) return empty && <p className="muted">{empty}</p>;
  return (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((heading) => (
            <th key={heading} scope="col" data-label={heading}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={'id' in row ? String(row.id) : index}>
            {Object.entries(columns).map(([heading, show]) => (
              <td key={heading} data-label={heading}>
                {show(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
