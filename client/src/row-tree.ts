// Shows rows as a tree, and steps through their places for F4 and Shift+F4.
import * as vscode from 'vscode';
import { toLocation } from './places';
import type { Row } from './rows';

export class RowTree implements vscode.TreeDataProvider<Row> {
  private rows: readonly Row[] = [];
  private places: Row[] = [];
  private readonly parents = new Map<Row, Row | undefined>();
  private readonly ids = new Map<Row, string>();
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  /** A row gets an id that no earlier row had, or the view would restore that row's folding. */
  private static lastId = 0;

  show(rows: readonly Row[]): this {
    this.rows = rows;
    this.places = [];
    this.parents.clear();
    this.ids.clear();
    const visit = (row: Row, parent?: Row): void => {
      this.parents.set(row, parent);
      this.ids.set(row, `${++RowTree.lastId}`);
      if (row.location) this.places.push(row);
      row.children?.forEach((child) => visit(child, row));
    };
    rows.forEach((row) => visit(row));
    this.changed.fire(undefined);
    return this;
  }

  getChildren(parent?: Row): Row[] {
    return [...(parent ? parent.children ?? [] : this.rows)];
  }

  getParent(row: Row): Row | undefined {
    return this.parents.get(row);
  }

  getTreeItem(row: Row): vscode.TreeItem {
    const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;
    const place = this.location(row);
    return {
      id: this.ids.get(row),
      label: row.label,
      description: row.description,
      tooltip: row.description ? `${row.label}\n${row.description}` : row.label,
      collapsibleState: !row.children?.length ? None : row.collapsed ? Collapsed : Expanded,
      iconPath: row.icon && new vscode.ThemeIcon(row.icon, row.colour ? new vscode.ThemeColor(row.colour) : undefined),
      contextValue: row.finding && 'aliaslens.alias',
      command: place && { title: 'Open', command: 'vscode.open', arguments: [place.uri, { selection: place.range }] },
    };
  }

  location(row: Row): vscode.Location | undefined {
    return row.location && toLocation(row.location);
  }

  nearest(): Row | undefined {
    return this.rows[0];
  }

  /** From a group, the next place is its first. */
  next(from: Row): Row {
    if (from.location) return this.places[(this.places.indexOf(from) + 1) % this.places.length];
    return from.children?.length ? this.firstPlace(from) : this.places[0] ?? from;
  }

  previous(from: Row): Row {
    return this.places.at(Math.max(0, this.places.indexOf(this.firstPlace(from))) - 1) ?? from;
  }

  private firstPlace(row: Row): Row {
    return row.location || !row.children?.length ? row : this.firstPlace(row.children[0]);
  }
}
