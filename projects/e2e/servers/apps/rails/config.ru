# A tracker with Rails' defaults, and its data in the folder DATA_DIR.
require 'rails'
require 'active_record/railtie'
require 'action_controller/railtie'

ENV['DATABASE_URL'] = "sqlite3:#{ENV.fetch('DATA_DIR')}/db.sqlite3"

class Tracker < Rails::Application
  config.load_defaults 6.1
  config.root = ENV.fetch('DATA_DIR')
  config.eager_load = false
  config.cache_classes = true
  config.secret_key_base = SecureRandom.hex(64)
  config.logger = Logger.new($stderr)
end

Tracker.initialize!

Tracker.routes.draw do
  resources :projects, shallow: true do
    resources :tasks
  end
  get 'login', to: 'sessions#new'
  post 'login', to: 'sessions#create'
end

require_relative 'models'
require_relative 'controllers'

ENV.fetch('PROJECTS').split(',').each { |name| Project.create!(name: name, updated_at: '2020-01-01') }

run Tracker
