ActiveRecord::Schema.define do
  create_table :projects do |t|
    t.string :name, null: false
    t.text :notes, null: false, default: ''
    t.string :client_key
    t.integer :lock_version, null: false, default: 0
    t.timestamps
  end

  create_table :tasks do |t|
    t.references :project, null: false, foreign_key: true
    t.string :title, null: false
    t.string :client_key
    t.integer :lock_version, null: false, default: 0
    t.timestamps
  end
end

class Project < ActiveRecord::Base
  has_many :tasks, dependent: :destroy
  validates :name, presence: true
end

class Task < ActiveRecord::Base
  belongs_to :project
end
